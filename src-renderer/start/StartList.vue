<script setup lang="ts" generic="Entry extends { name: string; title: string; description: string }">
defineProps<{ title: string; lead: string; entries: Entry[] }>();
defineEmits<{ open: [entry: Entry] }>();
</script>

<template>
  <section :aria-label="title">
    <header class="row spread">
      <div>
        <h2>{{ title }}</h2>
        <p class="hint">{{ lead }}</p>
      </div>
      <slot />
    </header>
    <ul class="panel">
      <li v-for="entry in entries" :key="entry.name">
        <button @click="$emit('open', entry)">
          <b>{{ entry.title }}</b>
          <span class="hint">{{ entry.description }}</span>
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-rows: auto 1fr;
  gap: var(--space-3);
}

h2 {
  font-size: var(--size-title);
}

ul {
  display: grid;
  grid-auto-rows: 1fr;
  overflow: hidden;
}

li + li {
  border-top: var(--border);
}

button {
  display: grid;
  align-content: center;
  width: 100%;
  height: 100%;
  padding: var(--space-2) var(--space-4);
  border: none;
  outline-offset: -2px;
  background: none;
  color: inherit;
  font: inherit;
  text-align: left;
}

button:hover {
  background: var(--accent-wash);
}

b {
  font-weight: 550;
}
</style>
