<script setup lang="ts">
import { computed } from 'vue';
import { formatCount } from '../../src-worker/base/format.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { restOfLine, typesetModel, type TypesetLine } from '../../src-worker/language/tex.js';
import TexMath from './TexMath.vue';

const MAX_LINES = 40;

const props = defineProps<{ model: Model }>();
const typeset = computed(() => typesetModel(props.model, MAX_LINES));

function remarkOn({ role, reaction }: TypesetLine): string {
  if (reaction) return reaction.isFast ? 'fast' : '';
  return role === 'definition' || role === 'index' ? '' : role;
}
</script>

<template>
  <section class="panel" aria-label="Equations" tabindex="0">
    <ul>
      <li
        v-for="(line, index) in typeset.lines"
        :key="index"
        :class="[line.role, { fast: line.reaction?.isFast }]"
      >
        <TexMath class="left" :tex="`\\displaystyle ${line.left}`" />
        <TexMath :class="{ wide: !line.reaction }" :tex="`\\displaystyle ${restOfLine(line)}`" />
        <TexMath v-if="line.reaction" class="rate" :tex="`\\displaystyle ${line.reaction.rate}`" />
        <span class="hint role">{{ remarkOn(line) }}</span>
      </li>
    </ul>
    <p v-if="typeset.omitted > 0" class="caption">And {{ formatCount(typeset.omitted) }} more in the text.</p>
  </section>
</template>

<style scoped>
section {
  padding: var(--space-2);
  overflow: auto;
}

ul {
  display: grid;
  grid-template-columns: max-content minmax(min-content, max-content) minmax(min-content, 1fr) max-content;
  gap: 2px 0;
}

li {
  position: relative;
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
  align-items: baseline;
  padding: 3px var(--space-2);
  border-radius: var(--radius);
}

.left {
  text-align: right;
}

.wide {
  grid-column: span 2;
}

.rate {
  padding-left: var(--space-5);
  color: var(--muted);
}

.role {
  padding-left: var(--space-3);
  text-align: right;
}

.fast {
  background: var(--accent-wash);
}

.fast .role {
  color: var(--accent);
  font-weight: 600;
}
</style>
