<script setup lang="ts">
import { computed } from 'vue';
import type { Example } from '../../src-main/runs/types.js';
import { restOfLine, typesetModel } from '../../src-worker/language/tex.js';
import { readModel } from '../state/read-model.js';
import { useWorkspace } from '../state/workspace.js';
import TexMath from './TexMath.vue';

const { examples } = useWorkspace().catalogue;

const MAX_LINES = 4;

defineEmits<{ open: [example: Example] }>();

const cards = computed(() =>
  examples.value.map((example) => {
    const { model } = readModel(example.model);
    const lines = model ? typesetModel(model, MAX_LINES).lines : [];
    return {
      example,
      lines: lines.filter(({ role }) => role === 'slow' || role === 'fast' || role === 'reaction'),
    };
  }),
);
</script>

<template>
  <p class="hint">An example opens as a new model of the project. This one stays as it is.</p>
  <ul aria-label="Examples">
    <li v-for="{ example, lines } in cards" :key="example.name">
      <button class="panel" @click="$emit('open', example)">
        <b>{{ example.title }}</b>
        <span class="hint">{{ example.description }}</span>
        <span class="formulas" aria-hidden="true">
          <TexMath v-for="(line, index) in lines" :key="index" :tex="line.left + restOfLine(line)" />
        </span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(280px, 1fr));
  gap: var(--space-3);
}

button {
  display: grid;
  align-content: start;
  gap: var(--space-1);
  width: 100%;
  height: 100%;
  padding: var(--space-3);
  color: inherit;
  font: inherit;
  text-align: left;
}

button:hover {
  border-color: var(--accent);
}

b {
  font-weight: 600;
}

.formulas > * {
  padding-left: var(--space-5);
  text-indent: calc(-1 * var(--space-5));
}

.formulas {
  display: grid;
  gap: 2px;
  padding-top: var(--space-1);
  font-size: var(--size-small);
}
</style>
