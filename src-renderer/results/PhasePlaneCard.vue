<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { ManifoldCurves, ManifoldView } from '../../src-worker/reduce/types.js';
import type { Comparison } from '../../src-worker/figures/comparison.js';
import { manifoldView, phasePlaneFigure, withManifold } from '../../src-worker/figures/phase-plane.js';
import type { Column, Problem } from '../../src-worker/base/types.js';
import FigureCard from '../charts/FigureCard.vue';
import { CLICK_TO_START, usePhasePlane } from '../charts/use-phase-plane.js';
import { useWorkspace } from '../state/workspace.js';
import { useVariable } from './composables.js';
import VariableSelect from './VariableSelect.vue';

const { bridge, document, edits, navigation, running } = useWorkspace();

const props = defineProps<{
  comparison: Comparison;
  problem?: Problem;
  /** The slow ones first. */
  columns: Column[];
  /** The plane that a study asks for. */
  usual?: { x: string; y: string };
  placeholder: string;
}>();

const across = useVariable(
  () => props.columns,
  () => props.usual?.x,
);
const up = useVariable(
  () => props.columns,
  () => props.usual?.y ?? props.columns.at(1)?.name,
);
const bare = computed(() => phasePlaneFigure(props.comparison, across.value, up.value));
const plane = usePhasePlane(
  () => bare.value,
  () => props.problem,
  () => props.columns,
);
const orbits = computed(() => plane.figure.value ?? bare.value);

const experiment = computed(() =>
  document.project.value.experiments.find(({ id }) => id === navigation.shownId.value),
);
// A sweep of an initial value would overrule the click.
const canStart = computed(() => {
  const starts = [across.value, up.value].map((name) => `${name}(0)`);
  return plane.canStart.value && !experiment.value?.sweeps?.some(({ name }) => starts.includes(name));
});

function startAt(x: number, y: number): void {
  if (!experiment.value) return;
  const { id, initial } = experiment.value;
  edits.editExperiment(id, { initial: { ...initial, [across.value]: x, [up.value]: y } });
  void running.runExperiment(id);
}

const roleOf = (name: string): string | undefined => props.columns.find((own) => own.name === name)?.role;
const view = computed(() => manifoldView(orbits.value, [roleOf(across.value), roleOf(up.value)]));
const manifold = shallowRef<{ view: ManifoldView; branches: ManifoldCurves }>();

watch(
  () => JSON.stringify([props.problem, view.value, across.value]),
  async (_, __, onCleanup) => {
    const [problem, asked] = [props.problem, view.value];
    let isOutdated = false;
    onCleanup(() => (isOutdated = true));
    manifold.value = undefined;
    if (!problem || !asked) return;
    const reply = await bridge.slowManifold(problem, asked);
    if (reply.ok && !isOutdated) manifold.value = { view: asked, branches: reply.value };
  },
  { immediate: true },
);

const figure = computed(() =>
  manifold.value ? withManifold(orbits.value, manifold.value.view, manifold.value.branches) : orbits.value,
);
</script>

<template>
  <FigureCard
    :figure="figure"
    :place="canStart ? startAt : undefined"
    :caption="canStart ? CLICK_TO_START : undefined"
    :placeholder="placeholder"
  >
    <template #actions>
      <VariableSelect v-model="across" :columns="columns" label="Horizontal variable" />
      <VariableSelect v-model="up" :columns="columns" label="Vertical variable" />
    </template>
  </FigureCard>
</template>
