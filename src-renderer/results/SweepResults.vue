<script setup lang="ts">
import { computed, ref } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import { availableMeasure } from '../../src-worker/analysis/error-measure.js';
import { NO_VALUE } from '../../src-worker/base/format.js';
import { FIT_RULE, fitOrders, formatSlope } from '../../src-worker/analysis/orders.js';
import { axisLabel } from '../../src-worker/analysis/setting-names.js';
import { withoutAxis, type SweepAxis, type SweepPoint } from '../../src-worker/analysis/sweep.js';
import { sweepFigure } from '../../src-worker/figures/error-over-sweep.js';
import { footnotesOn, withFootnotes } from '../../src-worker/figures/footnotes.js';
import type { Look } from '../../src-worker/figures/look.js';
import FigureCard from '../charts/FigureCard.vue';
import SchemeName from '../charts/SchemeName.vue';
import UiCard from '../design/UiCard.vue';
import { useWorkspace } from '../state/workspace.js';
import { liesAt } from './composables.js';

const { errorMeasure } = useWorkspace().measures;

const props = defineProps<{
  records: RunRecord[];
  /** At least one, each of numbers. */
  axes: SweepAxis[];
  /** Where the other axes are held. */
  point: SweepPoint;
  looks: Look[];
  placeholder: string;
}>();

const wanted = ref('');
const axis = computed(() => props.axes.find(({ name }) => name === wanted.value) ?? props.axes[0]);
const measure = computed(() => availableMeasure(props.records, errorMeasure.value));
const along = computed(() => {
  const held = withoutAxis(props.point, axis.value.name);
  return props.records.filter(({ point }) => liesAt(point, held));
});
const fits = computed(() => fitOrders(along.value, axis.value, measure.value));
const figure = computed(() =>
  withFootnotes(
    sweepFigure(fits.value, axisLabel(axis.value), measure.value, props.looks),
    footnotesOn(along.value),
  ),
);
const condition = computed(() => fits.value.find(({ predicted }) => predicted)?.predicted?.condition);
</script>

<template>
  <div class="sweep">
    <FigureCard :figure="figure" :placeholder="placeholder">
      <template #actions>
        <select
          v-if="axes.length > 1"
          class="field small"
          aria-label="Swept value to plot"
          :value="axis.name"
          @change="wanted = ($event.target as HTMLSelectElement).value"
        >
          <option v-for="offered in axes" :key="offered.name" :value="offered.name">
            {{ axisLabel(offered) }}
          </option>
        </select>
      </template>
    </FigureCard>
    <UiCard :title="`Order in ${axisLabel(axis)}`">
      <table class="table" aria-label="Orders">
        <thead>
          <tr>
            <th scope="col">Scheme</th>
            <th scope="col" class="number">Observed</th>
            <th scope="col" class="number">Theory</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ choice, scheme, label, observed, predicted } in fits" :key="choice">
            <th scope="row"><SchemeName :scheme="scheme" :label="label" :look="looks[choice]" /></th>
            <td class="number">{{ formatSlope(observed) }}</td>
            <td class="number">{{ predicted?.order ?? NO_VALUE }}</td>
          </tr>
        </tbody>
      </table>
      <p class="caption">{{ FIT_RULE }} {{ condition }}</p>
    </UiCard>
  </div>
</template>

<style scoped>
.sweep {
  display: grid;
  grid-template: minmax(clamp(330px, 34vh, 420px), auto) / minmax(0, 3fr) minmax(300px, 2fr);
  gap: var(--space-3);
}

.caption {
  margin-top: auto;
}

@media (width < 1150px) {
  .sweep {
    grid-template: 290px auto / minmax(0, 1fr);
  }
}
</style>
