<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PlannedRun, SchemeChoice } from '../../src-main/runs/types.js';
import { choiceLabels } from '../../src-worker/analysis/choices.js';
import { offeredSchemes, parseScheme, schemeLabel, SCHEMES } from '../../src-worker/run/schemes.js';
import UiNotice from '../design/UiNotice.vue';
import { attempt } from '../platform/attempt.js';
import SchemeEntry from './SchemeEntry.vue';

const all = SCHEMES.flatMap(offeredSchemes).map(parseScheme);
const OFFERED = {
  'Direct: one order at every step': all.filter(({ row, levels }) => row.members && levels === 0),
  'Multigrid: corrected on coarse grids': all.filter(({ levels }) => levels > 0),
  Others: all.filter(({ row }) => !row.members),
};

const choices = defineModel<SchemeChoice[]>({ required: true });
defineProps<{ parameters: ReadonlyMap<string, number>; runs: PlannedRun[]; swept: string[] }>();

const labels = computed(() => choiceLabels(choices.value));
const typed = ref('');
const refusal = ref<string>();

function add(text: string): void {
  const { value, problem } = attempt(() => parseScheme(text));
  refusal.value = problem;
  if (!value) return;
  choices.value = [...choices.value, { scheme: value.name }];
  typed.value = '';
}

function addOffered({ target }: Event): void {
  const menu = target as HTMLSelectElement;
  add(menu.value);
  menu.value = '';
}
</script>

<template>
  <ul>
    <SchemeEntry
      v-for="(choice, index) in choices"
      :key="`${index} ${choice.scheme}`"
      :model-value="choice"
      :label="labels[index]"
      :parameters="parameters"
      :runs="runs.filter((run) => run.choice === index)"
      :swept="swept"
      @update:model-value="choices = choices.with(index, $event)"
      @remove="choices = choices.toSpliced(index, 1)"
    />
  </ul>
  <form @submit.prevent="add(typed)">
    <select class="field small" aria-label="Add a common scheme" @change="addOffered">
      <option value="" hidden>Add…</option>
      <optgroup v-for="(schemes, kind) in OFFERED" :key="kind" :label="kind">
        <option v-for="{ name, row } in schemes" :key="name" :value="name" :title="row.help">
          {{ schemeLabel(name) }}
        </option>
      </optgroup>
    </select>
    <input
      v-model="typed"
      class="field small"
      aria-label="Add a scheme"
      placeholder="or type, e.g. hmm2+1"
      :aria-invalid="refusal !== undefined"
      @input="refusal = undefined"
    />
  </form>
  <UiNotice v-if="refusal" tone="danger">{{ refusal }}</UiNotice>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-1);
}

form {
  display: grid;
  grid-template-columns: 80px minmax(0, 1fr);
  gap: var(--space-2);
}
</style>
