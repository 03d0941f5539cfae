<script setup lang="ts">
import { computed, onMounted, onUnmounted } from 'vue';
import { NO_VALUE } from '../../src-worker/base/format.js';
import { setUpDifferences } from '../../src-worker/analysis/set-up-differences.js';
import { differenceFigure } from '../../src-worker/figures/difference.js';
import type { AxisRange } from '../../src-worker/figures/figure.js';
import { withFootnotes } from '../../src-worker/figures/footnotes.js';
import { distinctLooks } from '../../src-worker/figures/look.js';
import FigureCard from '../charts/FigureCard.vue';
import UiEmpty from '../design/UiEmpty.vue';
import { useVariable, useCurves } from '../results/composables.js';
import VariableSelect from '../results/VariableSelect.vue';
import { useWorkspace } from '../state/workspace.js';
import DifferenceTable from './DifferenceTable.vue';
import { alignedPanels, columnsOf, sharedTime } from './panels.js';
import RunPicker from './RunPicker.vue';
import { letterOf, MAX_PANELS } from '../state/selection.js';

const workspace = useWorkspace();
const { project } = workspace.document;
const { currentPlan } = workspace.planning;
const { candidates, chosen, keepDefault, variable: wantedVariable, zoom: keptZoom } = workspace.selection;

onMounted(() => project.value.experiments.forEach(({ id }) => void currentPlan(id)));
onUnmounted(keepDefault);

useCurves(() => chosen.value.map(({ record }) => record));

const runs = computed(() => {
  const looks = distinctLooks(chosen.value.map(({ record }) => record.result.scheme));
  return chosen.value.map(({ record, name, experiment }, index) => ({
    ...record,
    experiment,
    label: `${letterOf(index)} · ${name}`,
    look: looks[index],
  }));
});
const columns = computed(() => columnsOf(runs.value));
const variable = useVariable(() => columns.value, undefined, wantedVariable);

const time = computed(() => sharedTime(runs.value));
const span = computed(() => String(time.value.range));
const zoom = computed<AxisRange | undefined>({
  get: () => (keptZoom.value?.span === span.value ? keptZoom.value.range : undefined),
  set: (range) => (keptZoom.value = range && { range, span: span.value }),
});

const panels = computed(() =>
  alignedPanels(runs.value, variable.value, zoom.value).map((figure, index) => {
    const { label, experiment } = runs.value[index];
    return { ...figure, title: `${label} — ${experiment}` };
  }),
);
const difference = computed(() => {
  if (runs.value.length < 2) return undefined;
  const { figure, remarks } = differenceFigure(runs.value, variable.value, time.value);
  const differences = setUpDifferences(runs.value);
  const whatEachIs = runs.value.map(({ label, experiment }, index) => {
    const own = differences
      .filter(({ name }) => name !== 'Scheme')
      .map(({ name, values }) => `${name}: ${values[index]}`)
      .filter((fact) => !fact.endsWith(NO_VALUE));
    return `${label} is from “${experiment}”${own.length > 0 ? ` (${own.join('; ')})` : ''}.`;
  });
  return { figure: withFootnotes(figure, whatEachIs), remarks };
});
</script>

<template>
  <div class="view" :class="{ split: candidates.length > 0 }">
    <header class="row">
      <h1>Side by side</h1>
      <template v-if="runs.length > 0">
        <span class="hint">Drag across any panel to zoom them all.</span>
        <VariableSelect v-model="variable" :columns="columns" label="Variable to compare" />
      </template>
    </header>
    <RunPicker v-if="candidates.length > 0" />
    <div class="stack">
      <UiEmpty v-if="candidates.length === 0" title="Nothing to compare yet">
        Run an experiment. Its runs can then stand here beside those of any other.
      </UiEmpty>
      <UiEmpty v-else-if="runs.length === 0" title="Choose runs to compare">
        Tick up to {{ MAX_PANELS }}, from any experiments. Differences are taken from the first.
      </UiEmpty>
      <FigureCard
        v-for="(figure, index) in panels"
        :key="index"
        v-model:zoom="zoom"
        class="chart"
        :figure="figure"
        :placeholder="`This run has no ${variable}.`"
        without-legend
      />
      <p v-if="runs.length === 1" class="hint">Tick a second run to see how the two differ.</p>
      <template v-if="difference">
        <FigureCard
          v-model:zoom="zoom"
          class="chart difference"
          :figure="difference.figure"
          :caption="difference.remarks.join(' ')"
          :placeholder="difference.remarks.join(' ')"
        />
        <DifferenceTable :runs="runs" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.split {
  grid-template-columns: clamp(176px, 22%, 340px) minmax(0, 1fr);
}

header {
  grid-column: 1 / -1;
  gap: var(--space-3);
  padding: 0 var(--space-3);
  border-bottom: var(--border);
  background: var(--surface);
}

h1 {
  flex: 1;
}

.chart {
  height: clamp(176px, 19vh, 220px);
}

.difference {
  height: clamp(230px, 24vh, 280px);
}
</style>
