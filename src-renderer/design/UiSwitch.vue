<script setup lang="ts" generic="Choice extends string">
const chosen = defineModel<Choice>({ required: true });
defineProps<{
  /** For screen readers. The slot holds the words before the buttons. */
  label: string;
  choices: { value: Choice; title: string; meaning?: string }[];
}>();
</script>

<template>
  <div class="row hint" role="group" :aria-label="label">
    <slot />
    <span class="switch">
      <button
        v-for="{ value, title, meaning } in choices"
        :key="value"
        class="button small"
        :title="meaning"
        :aria-pressed="value === chosen"
        @click="chosen = value"
      >
        {{ title }}
      </button>
    </span>
  </div>
</template>

<style scoped>
.switch {
  display: flex;
  color: var(--text);
}

.button:not(:first-child) {
  margin-left: -1px;
  border-start-start-radius: 0;
  border-end-start-radius: 0;
}

.button:not(:last-child) {
  border-start-end-radius: 0;
  border-end-end-radius: 0;
}

.button[aria-pressed='true'] {
  position: relative;
}
</style>
