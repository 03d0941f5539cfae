<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { formatNumber } from '../../src-worker/base/format.js';
import { placeOf, sliderRange, valueAt, type ParameterUse } from '../../src-worker/analysis/slider-range.js';
import { evaluateConstant } from '../../src-worker/system/parameters.js';
import { attempt } from '../platform/attempt.js';
import TexMath from './TexMath.vue';

const props = defineProps<{
  name: string;
  tex: string;
  value: number;
  /** Its value in the model's text. */
  written: number;
  use?: ParameterUse;
  isTried: boolean;
}>();
const emit = defineEmits<{ try: [value: number] }>();

// The range stays put under the hand, and moves only for a value that it cannot show.
const centre = ref(props.written);
const range = computed(() => sliderRange(centre.value, props.use));
const place = computed(() => placeOf(range.value, props.value));
const typed = ref<string>();
const problem = ref<string>();

watch(
  () => [props.value, props.written],
  () => {
    if (!props.isTried || place.value === undefined) centre.value = props.value;
    typed.value = problem.value = undefined;
  },
);

function enter(): void {
  // Chromium reports the change again when the field leaves the page.
  if (typed.value === undefined) return;
  const text = typed.value.trim();
  const read = attempt(() => (text ? evaluateConstant(text) : props.written));
  problem.value = read.problem;
  if (read.value === undefined) return;
  typed.value = undefined;
  emit('try', read.value);
}

const textOf = ({ target }: Event): string => (target as HTMLInputElement).value;
const extent = computed(() => {
  const { from, to, isLogarithmic } = range.value;
  return `${formatNumber(from)} to ${formatNumber(to)}${isLogarithmic ? ', logarithmic' : ''}`;
});
</script>

<template>
  <li :class="{ tried: isTried }">
    <TexMath class="name truncate" :tex="tex" :title="name" aria-hidden="true" />
    <input
      type="range"
      :max="range.steps"
      :value="place"
      :title="extent"
      :aria-label="name"
      :aria-valuetext="formatNumber(value)"
      @input="emit('try', valueAt(range, Number(textOf($event))))"
    />
    <input
      class="field small"
      :value="typed ?? formatNumber(value, 4)"
      :aria-label="`Value of ${name}`"
      :aria-invalid="problem !== undefined"
      @input="typed = textOf($event)"
      @change="enter"
    />
    <p v-if="problem" class="tone-danger" role="alert">{{ problem }}</p>
  </li>
</template>

<style scoped>
li {
  display: grid;
  grid-column: span 3;
  grid-template-columns: subgrid;
  align-items: center;
}

.name {
  position: relative;
  padding: 0 2px 0 var(--space-2);
  text-align: right;
}

[type='range'] {
  min-width: 0;
  height: 22px;
  background: none;
  appearance: none;
}

[type='range']::-webkit-slider-runnable-track {
  height: 3px;
  border-radius: var(--radius);
  background: var(--line-strong);
}

[type='range']::-webkit-slider-thumb {
  width: 13px;
  height: 13px;
  margin-top: -5px;
  border: 2px solid var(--accent);
  border-radius: 50%;
  background: var(--surface);
  appearance: none;
}

.tried [type='range']::-webkit-slider-thumb {
  background: var(--accent);
}

.field {
  font-variant-numeric: tabular-nums;
  text-align: right;
}

.tried .field {
  background: var(--accent-wash);
  font-weight: 600;
}

p {
  grid-column: 1 / -1;
  font-size: var(--size-note);
}
</style>
