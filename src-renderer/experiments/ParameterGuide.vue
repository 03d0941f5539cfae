<script setup lang="ts">
import { computed, ref } from 'vue';
import type { SchemeChoice } from '../../src-main/runs/types.js';
import { proposeScheme } from '../../src-worker/analysis/proposal.js';
import { formatCount, formatNumber } from '../../src-worker/base/format.js';
import type { Problem } from '../../src-worker/base/types.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';
import { MACRO_METHOD } from '../../src-worker/solvers/core/runge-kutta.js';
import { useModelCheck } from '../models/use-model-check.js';
import { formatSetting } from './setting-fields.js';
import UiField from '../design/UiField.vue';
import UiNotice from '../design/UiNotice.vue';

const ORDERS = ['1', '2', '3', '4', '5', '6'];

const props = defineProps<{ problem: Problem; isSwept: boolean }>();
const emit = defineEmits<{ apply: [choice: SchemeChoice] }>();

const order = ref('2');
const macroOrder = ref(String(MACRO_METHOD.order));
const state = useModelCheck(() => props.problem);

const proposal = computed(() => {
  const { check } = state.value;
  if (!check?.assumptions) return undefined;
  const span = check.tEnd - check.tStart;
  return proposeScheme(Number(order.value), check.assumptions.scales, span, Number(macroOrder.value));
});

const values = computed(() => {
  if (!proposal.value) return {};
  const { base, levels, settings } = proposal.value;
  return { K: base, L: levels, P: settings.ratio, m: settings.degree, Δt: settings.dt };
});

const doubt = computed(() => state.value.check?.findings.find(({ verdict }) => verdict === 'bad'));
const macroMeaning = computed(() =>
  Number(macroOrder.value) === MACRO_METHOD.order
    ? undefined
    : 'For planning only: runs use RK4, of order 4.',
);
</script>

<template>
  <UiField label="Order wanted in ε" :value="order" :choices="ORDERS" @edit="order = $event" />
  <UiField
    label="Macro order"
    :value="macroOrder"
    :choices="ORDERS"
    :meaning="macroMeaning"
    @edit="macroOrder = $event"
  />
  <template v-if="proposal">
    <dl class="panel" aria-label="Proposed settings">
      <div v-for="(value, symbol) in values" :key="symbol">
        <dt class="hint">{{ symbol }}</dt>
        <dd>{{ formatSetting(value) || '–' }}</dd>
      </div>
    </dl>
    <p class="hint">
      About {{ formatCount(proposal.microSolves) }} micro-solves<template v-if="proposal.levels > 0"
        >, {{ formatNumber(proposal.costOverDirect, 2) }} of the cost of
        {{ schemeLabel(`hmm${proposal.base + proposal.levels}`) }}</template
      >. The time scales stand at ε ≈ {{ formatNumber(proposal.separation, 2)
      }}{{ isSwept ? ', before any sweep' : '' }}.
    </p>
    <UiNotice v-if="doubt" tone="warning">{{ doubt.text }}</UiNotice>
    <button
      class="button"
      :disabled="state.isPending"
      @click="emit('apply', { scheme: proposal.scheme, settings: proposal.settings })"
    >
      Apply {{ schemeLabel(proposal.scheme) }} and run
    </button>
  </template>
  <p v-else-if="state.isPending" class="hint">Measuring the model’s time scales…</p>
  <UiNotice v-else tone="warning">
    {{ state.refusal?.split('\n')[0] ?? 'The guide needs a model with fast variables.' }}
  </UiNotice>
</template>

<style scoped>
dl {
  display: flex;
  justify-content: space-around;
  padding: var(--space-1) 0;
  background: var(--sunken);
  font-weight: 500;
  text-align: center;
}
</style>
