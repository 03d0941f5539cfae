<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <div class="empty">
    <svg viewBox="0 0 120 64" aria-hidden="true">
      <path class="axes" d="M1 0v63h119" />
      <path class="manifold" d="M8 50C36 50 44 20 70 20s30 14 46 12" />
      <path class="path" d="M12 6c1 26 4 42 12 40 16-8 24-26 46-26s30 14 46 12" />
    </svg>
    <h2>{{ title }}</h2>
    <p><slot /></p>
  </div>
</template>

<style scoped>
.empty {
  display: grid;
  flex: 1;
  place-content: center;
  justify-items: center;
  gap: var(--space-3);
  text-align: center;
}

h2 {
  font-size: var(--size-title);
}

p {
  max-width: 52ch;
  color: var(--muted);
}

svg {
  width: 150px;
  fill: none;
  stroke: var(--line-strong);
  stroke-linecap: round;
}

.manifold {
  stroke: var(--line);
  stroke-width: 6;
}

.path {
  stroke: var(--accent);
  stroke-width: 1.5;
}
</style>
