<script setup lang="ts">
import 'katex/dist/katex.min.css';
import { useTemplateRef, watchPostEffect } from 'vue';

const props = defineProps<{ tex: string }>();
const host = useTemplateRef('host');

// Drawn into the DOM, since the content policy refuses the inline styles of KaTeX's HTML strings.
watchPostEffect(async () => {
  const [tex, element] = [props.tex, host.value];
  const { default: katex } = await import('katex');
  if (element) katex.render(tex, element, { throwOnError: false, strict: false });
});
</script>

<template>
  <span ref="host" />
</template>
