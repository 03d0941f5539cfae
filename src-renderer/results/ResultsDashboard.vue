<script setup lang="ts">
import { computed } from 'vue';
import type { Experiment, PlannedRun, RunRecord } from '../../src-main/runs/types.js';
import { choiceLabels } from '../../src-worker/analysis/choices.js';
import { measureNamesOf } from '../../src-worker/analysis/scan.js';
import { isOutline } from '../../src-worker/analysis/outline.js';
import { parseSweeps, valueAt } from '../../src-worker/analysis/sweep.js';
import { distinctLooks, staleLook } from '../../src-worker/figures/look.js';
import { workPrecisionFigure } from '../../src-worker/figures/work-precision.js';
import { parseModel } from '../../src-worker/language/model.js';
import FigureCard from '../charts/FigureCard.vue';
import { useWorkspace } from '../state/workspace.js';
import { useCurves, useSameRuns, liesAt, useSweepPoint, MAX_ROWS_UNASKED } from './composables.js';
import ClaimTable from './ClaimTable.vue';
import CostRatioTable from './CostRatioTable.vue';
import MeasureTable from './MeasureTable.vue';
import PointChooser from './PointChooser.vue';
import { type ShownRun } from '../state/results.js';
import ScanCard from './ScanCard.vue';
import SummaryPanel from './SummaryPanel.vue';
import SweepResults from './SweepResults.vue';
import TargetTable from './TargetTable.vue';
import TimeCharts from './TimeCharts.vue';
import { usePointCurves } from './use-point-curves.js';
import VerdictLine from './VerdictLine.vue';

const workspace = useWorkspace();
const { referenceOf, shownRun } = workspace.results;
const { shownId } = workspace.navigation;
const { studies } = workspace.catalogue;
const { costMeasure, errorMeasure } = workspace.measures;

/** The experiment on show, as planned, and its runs. */
const props = defineProps<{ experiment: Experiment; runs: PlannedRun[]; isRunning: boolean }>();

const study = computed(() => studies.value.find(({ name }) => name === props.experiment.study));
const hasTarget = computed(() => props.experiment.target !== undefined);
const featured = computed(() => study.value?.figures ?? []);
const axes = computed(() => {
  const { sweeps = [], model } = props.experiment;
  return parseSweeps(sweeps, parseModel(model).parameters.keys());
});
const numericAxes = computed(() => axes.value.filter(({ values }) => typeof values[0] === 'number'));
const looks = computed(() => distinctLooks(props.experiment.schemes.map(({ scheme }) => scheme)));

const recordsOf = (runs: ShownRun[]): RunRecord[] => runs.flatMap(({ record }) => record ?? []);
const shown = computed(() => props.runs.map((run) => shownRun(shownId.value, run)));
const fresh = computed(() => recordsOf(shown.value.filter(({ isStale }) => !isStale)));
const isAllStale = computed(() => fresh.value.length === 0 && shown.value.some(({ isStale }) => isStale));

// Fresh and stale results may be of different problems, so no verdict, slope or ranking mixes them.
const judged = computed(() => shown.value.filter(({ isStale }) => isStale === isAllStale.value));
const judgedRecords = computed(() => recordsOf(judged.value));
const judgedLooks = computed(() => (isAllStale.value ? looks.value.map(staleLook) : looks.value));
const isBroken = computed(() => workspace.planning.plans.get(shownId.value ?? '')?.problem !== undefined);
const proviso = computed(() => {
  if (isAllStale.value)
    return `These results are from before your edit. ${isBroken.value ? 'Mend it, then press' : 'Press'} Run to renew them.`;
  const ended = fresh.value.filter(({ result }) => result.status !== 'cancelled').length;
  if (ended < props.runs.length) return `This rests on ${ended} of ${props.runs.length} runs.`;
  const lacking = fresh.value.filter(({ curveKey, error, curve }) => curveKey && error && !curve).length;
  return lacking > 0
    ? `The cost at the target is still unknown for ${lacking} of ${ended} runs. Press Run.`
    : undefined;
});

const point = useSweepPoint(() => axes.value);
const here = useSameRuns(() => shown.value.filter(({ run }) => liesAt(run.point, point.value)));
const measures = computed(() => measureNamesOf(props.runs.at(0)?.spec.problem));
const showsScan = computed(() => measures.value.length > 0 && numericAxes.value.length > 0);
const labels = computed(() => choiceLabels(props.experiment.schemes));
const keepsCurves = computed(() => props.runs.at(0)?.spec.problem.samples !== 0);
const solvedAgain = usePointCurves(() =>
  !keepsCurves.value && here.value.some(({ record, isStale }) => record && !isStale)
    ? { experiment: props.experiment, axes: axes.value, point: point.value }
    : undefined,
);
const drawn = useSameRuns(() => (keepsCurves.value ? here.value : solvedAgain.value));
useCurves(() => recordsOf(drawn.value));
// The runs that are solved again have a max error too.
function withMaxErrors(entries: ShownRun[]): ShownRun[] {
  const again = new Map(solvedAgain.value.map(({ run, record }) => [run.choice, record]));
  const atPoint = new Set(again.size > 0 ? here.value.map(({ run }) => run) : []);
  return entries.map((entry) => {
    const error = atPoint.has(entry.run) ? again.get(entry.run.choice)?.error : undefined;
    return error && entry.record ? { ...entry, record: { ...entry.record, error } } : entry;
  });
}
const tabled = computed(() => withMaxErrors(shown.value));
const judgedHere = computed(() =>
  recordsOf(withMaxErrors(here.value.filter(({ isStale }) => isStale === isAllStale.value))),
);
const leading = computed(
  () => (keepsCurves.value ? judgedHere.value.at(0) : undefined) ?? drawn.value.at(0)?.run,
);
const reference = computed(() => leading.value && referenceOf(leading.value));
const comparison = computed(() => ({
  reference: isOutline(reference.value) ? undefined : reference.value,
  runs: drawn.value.flatMap(({ run, record, isStale }) => {
    if (!record || isOutline(record.result)) return [];
    const look = looks.value[run.choice];
    return isStale
      ? { ...record, look: staleLook(look), label: `${run.label} (stale)` }
      : { ...record, look };
  }),
}));

// Runs compete where they solve one problem, whatever their settings.
const rivals = useSameRuns(() => {
  const parameters = axes.value.filter(({ setting }) => !setting);
  return (keepsCurves.value ? judged.value : drawn.value).filter(({ run }) =>
    parameters.every(({ name }) => valueAt(run.point, name) === valueAt(point.value, name)),
  );
});
const workPrecision = computed(() =>
  workPrecisionFigure(recordsOf(rivals.value), costMeasure.value, errorMeasure.value, judgedLooks.value),
);

const noRun = computed(() => {
  if (here.value.some(({ record }) => isOutline(record?.result))) return 'Loading…';
  if (props.isRunning) return 'Waiting for the first run…';
  return judgedHere.value.length > 0 ? 'No run gave results.' : 'Press Run to compute this.';
});
const noError = computed(() => {
  if (props.experiment.reference === false) return 'Errors need a reference, which this set-up leaves out.';
  if (props.experiment.store && reference.value?.status === 'ok')
    return 'This needs all slow variables stored.';
  if (reference.value?.status === 'ok' || judgedHere.value.length === 0) return noRun.value;
  return props.isRunning ? 'Waiting for the reference…' : 'Errors need the reference, which did not finish.';
});
</script>

<template>
  <ClaimTable v-if="study" :study="study" :records="fresh" :is-running="isRunning" />
  <ScanCard
    v-if="showsScan"
    v-model:point="point"
    :records="judgedRecords"
    :axes="numericAxes"
    :measures="measures"
    :labels="labels"
    :looks="judgedLooks"
    :has-errors="experiment.reference !== false"
    :placeholder="judgedRecords.length > 0 ? 'No run has such a value.' : noRun"
  />
  <SummaryPanel v-model:point="point" :shown="tabled" :axes="axes" :looks="looks" :is-running="isRunning">
    <VerdictLine
      :records="keepsCurves ? judgedRecords : judgedHere"
      :is-running="isRunning"
      :is-stale="isAllStale"
      :proviso="proviso"
    />
  </SummaryPanel>
  <MeasureTable
    v-if="measures.length > 0"
    :records="judgedHere"
    :names="measures"
    :texts="experiment.measures"
    :looks="judgedLooks"
  />
  <SweepResults
    v-if="numericAxes.length > 0 && keepsCurves && !showsScan"
    :records="judgedRecords"
    :axes="numericAxes"
    :point="point"
    :looks="judgedLooks"
    :placeholder="noError"
  />
  <PointChooser
    v-if="axes.length > 0 && (!showsScan || runs.length <= MAX_ROWS_UNASKED)"
    v-model="point"
    class="point"
    :axes="axes"
    ><h2>At one point of the sweep</h2></PointChooser
  >
  <TimeCharts
    :comparison="comparison"
    :problem="leading?.spec.problem"
    :featured="featured"
    :has-target="hasTarget"
    :no-run="noRun"
    :no-error="noError"
  >
    <template #target><TargetTable :records="judgedHere" :looks="judgedLooks" /></template>
    <template #work-precision
      ><FigureCard
        :figure="workPrecision"
        :placeholder="noError"
        :caption="
          hasTarget || axes.length > 0 ? undefined : 'Set a target error to draw a curve for each scheme.'
        "
    /></template>
    <CostRatioTable :records="judgedHere" :looks="judgedLooks" />
  </TimeCharts>
</template>

<style scoped>
.point {
  padding: var(--space-2) var(--space-3) 0;
}
</style>
