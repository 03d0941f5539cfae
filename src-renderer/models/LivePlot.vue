<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatDiagnostic, formatExactly } from '../../src-worker/base/format.js';
import type { Column } from '../../src-worker/base/types.js';
import { onLogAxis } from '../../src-worker/figures/several-variables.js';
import FigureCard from '../charts/FigureCard.vue';
import LogToggle from '../charts/LogToggle.vue';
import { CLICK_TO_START, usePhasePlane } from '../charts/use-phase-plane.js';
import VariablePicker from '../charts/VariablePicker.vue';
import UiNotice from '../design/UiNotice.vue';
import { useVariable, useVariables } from '../results/composables.js';
import VariableSelect from '../results/VariableSelect.vue';
import type { Trial } from '../state/tried-values.js';
import { leadingVariables, NO_FIGURE, phaseFigure, timeFigure } from './preview-figures.js';
import type { Preview } from './use-preview.js';

const MAX_CHOICES = 500;

/** Initial values on trial, by variable. */
const start = defineModel<Trial>('start', { required: true });
const props = defineProps<{ preview: Preview; isPending: boolean; canKeep: boolean }>();
defineEmits<{ keep: [] }>();

const columns = computed(() => props.preview.result?.series.columns ?? []);
const column = (wanted: string): Column | undefined => columns.value.find(({ name }) => name === wanted);
const names = useVariables(
  () => columns.value,
  () => leadingVariables(columns.value),
);
const isLog = ref(false);

const against = ref('');
const across = computed(() => column(against.value));
const others = computed(() => columns.value.filter((own) => own !== across.value));
const up = useVariable(
  () => others.value,
  () => names.value.find((name) => name !== against.value),
);
const orbit = computed(() => {
  const [{ result }, upward] = [props.preview, column(up.value)];
  return result && across.value && upward && phaseFigure(result, across.value, upward);
});
const { figure: plane, canStart } = usePhasePlane(
  () => orbit.value,
  () => props.preview.problem,
  () => columns.value,
);

const figure = computed(() => {
  const { result } = props.preview;
  if (!result) return NO_FIGURE;
  if (plane.value) return plane.value;
  const overTime = timeFigure(
    result,
    names.value.flatMap((name) => column(name) ?? []),
  );
  return isLog.value ? onLogAxis(overTime) : overTime;
});

function startAt(x: number, y: number): void {
  start.value = new Map([...start.value, [against.value, x], [up.value, y]]);
}
const tried = computed(() =>
  [...start.value].map(([name, value]) => `${name}(0) = ${formatExactly(value)}`).join(', '),
);

const troubles = computed(() => {
  const { failure, warnings = [] } = props.preview.result ?? {};
  return [failure ?? [], warnings].flat().map(formatDiagnostic);
});
</script>

<template>
  <div class="live" :aria-busy="isPending">
    <FigureCard
      class="figure"
      :figure="figure"
      :place="canStart ? startAt : undefined"
      :caption="canStart ? CLICK_TO_START : undefined"
      :placeholder="preview.refusal?.split('\n')[0] ?? 'Solving…'"
    >
      <template #actions>
        <div class="row choices">
          <span v-if="isPending && preview.result" class="hint pending">Solving…</span>
          <VariableSelect v-if="plane" v-model="up" :columns="others" label="Vertical variable" />
          <VariablePicker v-else v-model="names" :columns="columns" />
          <span class="hint">against</span>
          <select
            class="field small"
            aria-label="Plot against"
            :value="across?.name ?? ''"
            @change="against = ($event.target as HTMLSelectElement).value"
          >
            <option value="">t</option>
            <option v-for="{ name } in columns.slice(0, MAX_CHOICES)" :key="name">{{ name }}</option>
          </select>
          <LogToggle v-if="!plane" v-model="isLog" />
        </div>
      </template>
      <template v-if="start.size > 0" #footer>
        <div class="row trial" role="group" aria-label="Initial values on trial">
          <span class="hint truncate" :title="tried">On trial: {{ tried }}</span>
          <button class="button small" @click="start = new Map()">Reset</button>
          <button class="button small" :disabled="!canKeep" @click="$emit('keep')">Keep</button>
        </div>
      </template>
    </FigureCard>
    <UiNotice v-for="text in troubles" :key="text" class="boxed" tone="warning">{{ text }}</UiNotice>
  </div>
</template>

<style scoped>
.live {
  display: flex;
  flex-direction: column;
  gap: var(--space-2);
}

.figure {
  flex: 1;
}

.choices {
  margin-left: auto;
}

.trial {
  min-width: 0;
  margin-left: auto;
  padding: 0 var(--space-3) var(--space-2);
}

select {
  max-width: 20ch;
}

/* Only a solve that keeps the user waiting is announced. */
.pending {
  animation: appear 0.4s step-end;
}

@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
