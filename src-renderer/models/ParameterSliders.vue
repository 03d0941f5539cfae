<script setup lang="ts">
import { computed, ref } from 'vue';
import { parameterUses } from '../../src-worker/analysis/slider-range.js';
import { formatCount } from '../../src-worker/base/format.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { namerOfModel } from '../../src-worker/language/tex.js';
import { parameterFormulas } from '../../src-worker/language/write-parameters.js';
import { evaluateParameters } from '../../src-worker/system/parameters.js';
import { attempt } from '../platform/attempt.js';
import UiCard from '../design/UiCard.vue';
import UiNotice from '../design/UiNotice.vue';
import ParameterSlider from './ParameterSlider.vue';

const MAX_SLIDERS = 24;

/** Values on trial, which the model's text does not hold. */
const trial = defineModel<ReadonlyMap<string, number>>({ required: true });
const props = defineProps<{ model: Model; canKeep: boolean }>();
defineEmits<{ keep: [] }>();

const written = computed(() => evaluateParameters(props.model));
const nameTex = computed(() => namerOfModel(props.model));
const uses = computed(() => parameterUses(props.model));
const values = computed(
  () =>
    attempt(() => evaluateParameters(props.model, Object.fromEntries(trial.value))).value ??
    new Map([...written.value, ...trial.value]),
);

const formulas = computed(() => parameterFormulas(props.model));
const triedFormulas = computed(() =>
  [...formulas.value].filter(([name]) => trial.value.has(name)).map(([name, text]) => `${name} = ${text}`),
);

const filter = ref('');
const isMany = computed(() => written.value.size > MAX_SLIDERS);
const matching = computed(() =>
  [...written.value].filter(([name]) => !isMany.value || name.includes(filter.value.trim())),
);
</script>

<template>
  <UiCard title="Parameters">
    <template #actions>
      <div class="row">
        <input
          v-if="isMany"
          v-model="filter"
          class="field small"
          aria-label="Find a parameter"
          placeholder="Find…"
        />
        <span class="hint truncate">{{
          trial.size > 0 ? 'On trial: not yet in the text' : 'Drag to try a value'
        }}</span>
        <button class="button small" :disabled="trial.size === 0" @click="trial = new Map()">Reset</button>
        <button class="button small" :disabled="trial.size === 0 || !canKeep" @click="$emit('keep')">
          {{ triedFormulas.length > 0 ? 'Keep as a number' : 'Keep' }}
        </button>
      </div>
    </template>
    <div class="sliders">
      <ul>
        <ParameterSlider
          v-for="[name, value] in matching.slice(0, MAX_SLIDERS)"
          :key="name"
          :name="name"
          :tex="nameTex(name)"
          :value="values.get(name) ?? value"
          :written="value"
          :use="uses.get(name)"
          :is-tried="trial.has(name)"
          @try="trial = new Map([...trial, [name, $event]])"
        />
      </ul>
      <UiNotice v-if="triedFormulas.length > 0" class="formulas" tone="warning">
        Keeping replaces {{ triedFormulas.join(', ') }} with a number, which no longer follows the other
        parameters.
      </UiNotice>
      <p v-if="matching.length > MAX_SLIDERS" class="caption">
        And {{ formatCount(matching.length - MAX_SLIDERS) }} more: find them by name.
      </p>
    </div>
  </UiCard>
</template>

<style scoped>
.sliders {
  padding: var(--space-2) var(--space-3) var(--space-3) var(--space-1);
  overflow-y: auto;
}

.formulas {
  margin: var(--space-2) 0 0 var(--space-2);
}

ul {
  --slider: fit-content(96px) minmax(0, 1fr) 80px;
  display: grid;
  grid-template-columns: var(--slider) var(--slider);
  gap: var(--space-1) var(--space-2);
}
</style>
