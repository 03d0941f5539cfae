<script setup lang="ts">
import { marked } from 'marked';
import { useTemplateRef } from 'vue';
import manual from '../../docs/model-language.md?raw';

const html = marked.parse(manual, { async: false });
const topics = marked
  .lexer(manual)
  .flatMap((token) => (token.type === 'heading' && token.depth === 2 ? [token.text as string] : []));
const article = useTemplateRef('article');

const anchorOf = (title: string): string => `#${title.toLowerCase().replaceAll(' ', '-')}`;

/** Links move within the page: the window itself never navigates. */
function follow(event: MouseEvent): void {
  const anchor = (event.target as Element).closest('a')?.getAttribute('href');
  if (!anchor) return;
  event.preventDefault();
  const headings = [...(article.value?.querySelectorAll('h2') ?? [])];
  headings.find(({ innerText }) => anchorOf(innerText) === anchor)?.scrollIntoView();
}
</script>

<template>
  <div class="reference" @click="follow">
    <!-- eslint-disable-next-line vue/no-v-html -- The bundled manual, which holds no text of the user's. -->
    <article ref="article" v-html="html" />
    <ul aria-label="Contents">
      <li v-for="topic in topics" :key="topic">
        <a :href="anchorOf(topic)">{{ topic }}</a>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.reference {
  display: grid;
  grid-template-columns: minmax(0, 780px) max-content;
  align-items: start;
  justify-content: center;
  gap: var(--space-6);
  height: 100%;
  padding: 0 var(--space-6);
  overflow-y: auto;
  background: var(--surface);
}

.reference > ul {
  position: sticky;
  top: 0;
  padding-top: var(--space-6);
}

.reference > ul a {
  display: block;
  padding: var(--space-1) var(--space-3);
  border-left: var(--border);
  color: var(--muted);
  text-decoration: none;
}

.reference > ul a:hover {
  border-color: var(--accent);
  color: var(--text);
}

article {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-3);
  padding: var(--space-6) 0;
  line-height: 1.6;
  user-select: text;

  &:deep(h1) {
    font-size: var(--size-display);
  }

  &:deep(h2) {
    padding-top: var(--space-4);
    font-size: var(--size-title);
  }

  &:deep(a) {
    color: var(--accent);
  }

  &:deep(ul) {
    padding-left: var(--space-4);
    list-style: disc;
  }

  &:deep(code) {
    font: var(--size-small) var(--font-code);
    font-variant-ligatures: none;
  }

  &:deep(:not(pre) > code) {
    padding: 1px var(--space-1);
    border-radius: var(--space-1);
    background: var(--hover);
  }

  &:deep(pre) {
    padding: var(--space-3);
    border: var(--border);
    border-radius: var(--radius);
    background: var(--sunken);
    white-space: pre-wrap;
  }

  &:deep(table) {
    border-collapse: collapse;
  }

  &:deep(:is(th, td)) {
    padding: var(--space-1) var(--space-4) var(--space-1) 0;
    border-bottom: var(--border);
    text-align: left;
    vertical-align: baseline;
  }

  &:deep(td:first-child code) {
    white-space: nowrap;
  }
}
</style>
