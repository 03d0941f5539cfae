<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { checkTarget } from '../../src-worker/analysis/at-target.js';
import { parseParameterSweeps, type Sweep } from '../../src-worker/analysis/sweep.js';
import { formatNumber } from '../../src-worker/base/format.js';
import type { Problem } from '../../src-worker/base/types.js';
import { errorCurvesFigure, errorMapFigure } from '../../src-worker/figures/error-map.js';
import type { ErrorMap } from '../../src-worker/reduce/types.js';
import { evaluateParameters } from '../../src-worker/system/parameters.js';
import FigureCard from '../charts/FigureCard.vue';
import UiCard from '../design/UiCard.vue';
import UiNotice from '../design/UiNotice.vue';
import { attempt } from '../platform/attempt.js';
import { readModel } from '../state/read-model.js';
import { useWorkspace } from '../state/workspace.js';

/** A parameter is first offered over this factor to either side of its value. */
const [REACH, POINTS] = [100, 13];
const AXES = ['First', 'Second'];

const props = defineProps<{ problem: Problem }>();
const { bridge } = useWorkspace();

const parameters = computed(() => {
  const { model } = readModel(props.problem.model);
  return (
    (model && attempt(() => evaluateParameters(model, props.problem.parameters)).value) ??
    new Map<string, number>()
  );
});
const sweeps = ref<Sweep[]>(AXES.map(() => ({ name: '', values: '' })));
const [order, targetText] = [ref(0), ref('0.01')];
const state = shallowRef<{ map?: ErrorMap; refusal?: string; isPending?: boolean }>({});
const target = computed(() => attempt(() => checkTarget(Number(targetText.value))));

function choose(axis: number, name: string): void {
  const value = parameters.value.get(name) ?? 0;
  const ends = [value / REACH, value * REACH].map((end) => formatNumber(end, 3).replace('−', '-'));
  sweeps.value[axis] = {
    name,
    values: !name ? '' : value === 0 ? `0..1:${POINTS}` : `${ends.join('..')}:${POINTS}:log`,
  };
}

let latest: symbol | undefined;
watch(
  () => JSON.stringify(props.problem),
  () => ([latest, state.value] = [undefined, {}]),
);

async function measure(): Promise<void> {
  const own = (latest = Symbol());
  const { value: axes, problem: refusal } = attempt(() =>
    parseParameterSweeps(
      sweeps.value.filter(({ name }) => name),
      parameters.value.keys(),
    ),
  );
  state.value = { refusal, isPending: axes !== undefined };
  if (!axes) return;
  const reply = await bridge.mapErrors(JSON.parse(JSON.stringify(props.problem)) as Problem, axes);
  if (own === latest) state.value = reply.ok ? { map: reply.value } : { refusal: reply.message };
}

const figure = computed(() => {
  const [{ map }, goal] = [state.value, target.value.value];
  if (!map || goal === undefined) return undefined;
  return map.axes.length > 1 ? errorMapFigure(map, order.value, goal) : errorCurvesFigure(map, goal);
});
</script>

<template>
  <UiCard v-if="parameters.size > 0" title="For which parameters?" :aria-busy="state.isPending">
    <form @submit.prevent="measure">
      <template v-for="(label, axis) in AXES" :key="label">
        <select
          class="field small"
          :aria-label="`${label} parameter`"
          :value="sweeps[axis].name"
          @change="choose(axis, ($event.target as HTMLSelectElement).value)"
        >
          <option value="">{{ axis === 0 ? 'Choose a parameter…' : 'A second, for a map…' }}</option>
          <option v-for="name in parameters.keys()" :key="name">{{ name }}</option>
        </select>
        <input
          v-model="sweeps[axis].values"
          class="field small"
          :aria-label="`${label} parameter’s values`"
          :disabled="!sweeps[axis].name"
          placeholder="1..1e4:13:log"
        />
        <label v-if="axis === 0" class="row hint"
          >Target error
          <input v-model="targetText" class="field small target" :aria-invalid="!!target.problem"
        /></label>
        <button v-else class="button small" :disabled="sweeps.every(({ name }) => !name)">
          {{ state.isPending ? 'Measuring…' : 'Measure the error' }}
        </button>
      </template>
      <UiNotice v-if="state.refusal ?? target.problem" class="whole" tone="danger">{{
        state.refusal ?? target.problem
      }}</UiNotice>
    </form>
  </UiCard>
  <FigureCard v-if="figure" class="map" :figure="figure" placeholder="No point could be reduced.">
    <template #actions>
      <select v-if="figure.field" v-model="order" class="field small" aria-label="Order to map">
        <option v-for="own in [0, 1, 2]" :key="own" :value="own">Order {{ own }}</option>
      </select>
    </template>
  </FigureCard>
</template>

<style scoped>
form {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) max-content;
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3) var(--space-3);
}

.target {
  width: 64px;
}

.whole {
  grid-column: 1 / -1;
}

.map {
  flex: none;
  height: 340px;
}
</style>
