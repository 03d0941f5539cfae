<script setup lang="ts">
import { ref, useId, watch } from 'vue';

const props = defineProps<{
  label: string;
  value: string;
  /** What holds while the field is empty. */
  placeholder?: string;
  /** Makes the field a choice among these, and the placeholder. */
  choices?: readonly string[];
  meaning?: string;
  problem?: string;
  /** Puts the field under its label. */
  isWide?: boolean;
}>();
const emit = defineEmits<{ edit: [text: string] }>();
const id = useId();

// While it has the focus the field shows what was typed, so that "0.0" is not rewritten on the way to "0.05".
const text = ref(props.value);
const hasFocus = ref(false);
watch([() => props.value, hasFocus], () => {
  if (!hasFocus.value) text.value = props.value;
});

function edit({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  emit('edit', text.value.trim());
}
</script>

<template>
  <div class="entry" :class="{ wide: isWide }">
    <label :for="id">{{ label }}</label>
    <select v-if="choices" :id="id" class="field small" :value="value" @change="edit">
      <option v-if="placeholder" value="">{{ placeholder }}</option>
      <option v-for="choice in choices" :key="choice">{{ choice }}</option>
    </select>
    <input
      v-else
      :id="id"
      class="field small"
      :value="text"
      :placeholder="placeholder"
      :aria-invalid="problem !== undefined"
      :aria-describedby="`${id}-note`"
      @input="edit"
      @focus="hasFocus = true"
      @blur="hasFocus = false"
    />
    <p v-if="problem" :id="`${id}-note`" class="tone-danger" role="alert">{{ problem }}</p>
    <p v-else-if="meaning" :id="`${id}-note`" class="hint">{{ meaning }}</p>
  </div>
</template>

<style scoped>
.entry {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 116px;
  align-items: center;
  gap: 2px var(--space-2);
  font-size: var(--size-small);
  font-variant-numeric: tabular-nums;
  overflow-wrap: anywhere;
}

.wide {
  grid-template-columns: minmax(0, 1fr);
}

p {
  grid-column: 1 / -1;
  font-size: var(--size-note);
}
</style>
