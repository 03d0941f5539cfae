<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { computed, ref, shallowRef, useId, watch } from 'vue';
import { formatCount } from '../../src-worker/base/format.js';
import type { Column } from '../../src-worker/base/types.js';
import { MAX_VARIABLES_DRAWN } from '../../src-worker/figures/several-variables.js';
import { searchVariables, toggledVariables, type VariableOffer } from './variable-search.js';

const MAX_ROWS = 100;

const chosen = defineModel<string[]>({ required: true });
const props = defineProps<{ columns: Column[] }>();

const id = useId();
const [isOpen, text, active] = [ref(false), ref(''), ref(0)];
/** Those chosen on opening head the list, so that no row moves under the pointer. */
const leading = shallowRef<string[]>([]);
const found = computed(() => searchVariables(props.columns, text.value, leading.value));
const rows = computed(() => found.value.slice(0, MAX_ROWS));
const summary = computed(() =>
  chosen.value.length > 2 ? `${chosen.value.length} variables` : chosen.value.join(', '),
);

watch(isOpen, () => ([text.value, active.value, leading.value] = ['', 0, chosen.value]));
watch(text, () => (active.value = 0));

function move(by: number): void {
  active.value = (active.value + by + rows.value.length) % rows.value.length || 0;
  document.getElementById(`${id}-${active.value}`)?.scrollIntoView({ block: 'nearest' });
}

function choose(offer: VariableOffer | undefined, isAlone: boolean): void {
  if (!offer) return;
  chosen.value = isAlone ? offer.names : toggledVariables(chosen.value, offer);
  if (isAlone) isOpen.value = false;
}

function enter(event: KeyboardEvent): void {
  choose(rows.value.at(active.value), event.shiftKey);
  // The next name can be typed at once.
  (event.target as HTMLInputElement).select();
}
</script>

<template>
  <PopoverRoot v-if="columns.length > 0" v-model:open="isOpen">
    <PopoverTrigger class="button small" :aria-label="`Variables to plot: ${summary}`">
      <span class="truncate summary">{{ summary }}</span>
      <svg width="8" height="5" fill="none" stroke="currentColor" stroke-width="1.3" aria-hidden="true">
        <path d="M.5.5 4 4 7.5.5" />
      </svg>
    </PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="variable-picker panel" align="end" :side-offset="4" :collision-padding="8">
        <input
          v-model="text"
          class="field"
          role="combobox"
          aria-label="Find a variable"
          aria-expanded="true"
          :aria-controls="id"
          :aria-activedescendant="rows.length > 0 ? `${id}-${active}` : undefined"
          placeholder="Find a variable…"
          spellcheck="false"
          @keydown.down.prevent="move(1)"
          @keydown.up.prevent="move(-1)"
          @keydown.enter.prevent="enter"
        />
        <ul :id="id" role="listbox" aria-label="Variables" aria-multiselectable="true" @mousedown.prevent>
          <li
            v-for="(offer, index) in rows"
            :id="`${id}-${index}`"
            :key="offer.label"
            class="row"
            :class="{ active: index === active }"
            role="option"
            :aria-label="offer.label"
            :aria-selected="offer.names.every((name) => chosen.includes(name))"
            @mousemove="active = index"
            @click="choose(offer, $event.shiftKey)"
          >
            <span class="tick" aria-hidden="true">✓</span>
            <span class="truncate name" :title="offer.label">{{ offer.label }}</span>
            <span v-if="index === active" class="only" @click.stop="choose(offer, true)">only</span>
            <span class="hint">{{ offer.hint }}</span>
          </li>
        </ul>
        <p v-if="found.length === 0" class="hint" role="status">No variable has such a name.</p>
        <p v-else-if="found.length > rows.length" class="hint">
          And {{ formatCount(found.length - rows.length) }} more: type to find them.
        </p>
        <p v-if="chosen.length >= MAX_VARIABLES_DRAWN" class="hint tone-warning" role="status">
          A chart holds {{ MAX_VARIABLES_DRAWN }}. Remove one to add another.
        </p>
        <p class="hint">Enter adds or removes. Shift+Enter shows one alone.</p>
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style scoped>
.summary {
  max-width: 14ch;
}

ul {
  max-height: 240px;
  overflow-y: auto;
}

li {
  height: var(--space-5);
  padding: 0 var(--space-2);
  border-radius: var(--radius);
  cursor: default;
}

.active {
  background: var(--accent-wash);
}

.name {
  flex: 1;
}

.tick,
.only {
  color: var(--accent);
  font-size: var(--size-small);
}

.only:hover {
  text-decoration: underline;
}

[aria-selected='false'] .tick {
  visibility: hidden;
}

p {
  padding: 0 var(--space-1);
  font-size: var(--size-note);
}
</style>

<style>
.variable-picker {
  z-index: 10;
  display: flex;
  flex-direction: column;
  gap: var(--space-1);
  width: 304px;
  max-height: var(--reka-popover-content-available-height);
  padding: var(--space-2);
  box-shadow: var(--shadow);
}

.variable-picker > .field {
  flex: none;
}
</style>
