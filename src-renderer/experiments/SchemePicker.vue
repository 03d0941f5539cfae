<script setup lang="ts">
import { computed, ref } from 'vue';
import type { SchemeChoice } from '../../src-main/runs/types.js';
import { InputError } from '../../src-worker/input-error.js';
import { parseScheme } from '../../src-worker/model/scheme.js';
import SchemeName from '../charts/SchemeName.vue';
import UiNotice from '../design/UiNotice.vue';
import SettingsFields from './SettingsFields.vue';

const ROWS = {
  Direct: ['hmm0', 'hmm1', 'hmm2'],
  Multigrid: ['hmm0+1', 'hmm1+1', 'hmm0+2'],
  'Full system': ['radau', 'rk4'],
};
const OFFERED = Object.values(ROWS).flat();

const choices = defineModel<SchemeChoice[]>({ required: true });
const chosen = computed(() => choices.value.map(({ scheme }) => scheme));
const others = computed(() => chosen.value.filter((scheme) => !OFFERED.includes(scheme)));
const rows = computed(() => ({ ...ROWS, ...(others.value.length > 0 && { Others: others.value }) }));

const settings = computed({
  get: () => choices.value[0]?.settings,
  set: (next) => (choices.value = choices.value.map(({ scheme }) => ({ scheme, settings: next }))),
});

function toggle(scheme: string): void {
  const rest = choices.value.filter((choice) => choice.scheme !== scheme);
  choices.value = rest.length < choices.value.length ? rest : [...rest, { scheme, settings: settings.value }];
}

const typed = ref('');
const refusal = ref('');

function addTyped(): void {
  try {
    const { name } = parseScheme(typed.value.trim());
    if (!chosen.value.includes(name)) toggle(name);
    typed.value = '';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refusal.value = error.message;
  }
}
</script>

<template>
  <section class="schemes" aria-label="Schemes">
    <form class="row spread" @submit.prevent="addTyped">
      <h2>Schemes</h2>
      <input
        v-model="typed"
        class="field small"
        aria-label="Add a scheme"
        placeholder="Add another, e.g. hmm2+1"
        size="22"
        :aria-invalid="refusal !== ''"
        @input="refusal = ''"
      />
    </form>
    <UiNotice v-if="refusal" tone="danger">{{ refusal }}</UiNotice>
    <div v-for="(schemes, kind) in rows" :key="kind" class="kind" role="group" :aria-label="kind">
      <span class="hint">{{ kind }}</span>
      <div class="options">
        <button
          v-for="scheme in schemes"
          :key="scheme"
          class="button"
          :title="scheme"
          :aria-pressed="chosen.includes(scheme)"
          @click="toggle(scheme)"
        >
          <SchemeName :scheme="scheme" />
        </button>
      </div>
    </div>
    <details v-if="choices.length > 0">
      <summary class="hint">Settings: {{ settings ? 'your own' : 'automatic' }}</summary>
      <SettingsFields v-model="settings" />
    </details>
  </section>
</template>

<style scoped>
.schemes {
  display: grid;
  gap: var(--space-2);
  padding: var(--space-3) var(--space-4);
  border-top: var(--border);
}

details[open] summary {
  margin-bottom: var(--space-2);
}

.kind {
  display: grid;
  grid-template-columns: 72px 1fr;
  line-height: var(--control-height);
}

.options {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--space-2);
}

.button {
  justify-content: start;
  padding: 0 var(--space-2);
  font-size: var(--size-small);
  line-height: 1;
}
</style>
