<script setup lang="ts">
import type { SchemeSettings } from '../../src-worker/run/types.js';
import UiNumberField from '../design/UiNumberField.vue';

const FIELDS = [
  { name: 'dt', label: 'Step Δt', meaning: 'The macro step, and the step of RK4.' },
  { name: 'layerDt', label: 'Layer step', meaning: 'The step in the initial layer.' },
  { name: 'ratio', label: 'Coarsening ratio P', meaning: 'Macro steps from one correction to the next.' },
  { name: 'degree', label: 'Degree m', meaning: 'The degree to which corrections are extrapolated.' },
  { name: 'eta', label: 'Difference step η', meaning: 'The step of the difference along the flow.' },
  { name: 'tol', label: 'Tolerance', meaning: 'The relative tolerance of the adaptive schemes.' },
] as const;

/** Undefined while every setting is left to the engine. */
const settings = defineModel<SchemeSettings>();

function change(name: keyof SchemeSettings, value: number | undefined): void {
  const given = Object.entries({ ...settings.value, [name]: value }).filter(
    ([, entry]) => entry !== undefined,
  );
  settings.value = given.length > 0 ? Object.fromEntries(given) : undefined;
}
</script>

<template>
  <div class="fields">
    <UiNumberField
      v-for="{ name, label, meaning } in FIELDS"
      :key="name"
      :label="label"
      :title="meaning"
      placeholder="auto"
      :model-value="[settings?.[name]].flat()[0]"
      @update:model-value="change(name, $event)"
    />
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1.15fr 1fr;
  gap: var(--space-2) var(--space-4);
}
</style>
