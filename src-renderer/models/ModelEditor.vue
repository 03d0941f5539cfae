<script setup lang="ts">
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { ModelError } from '../../src-worker/model/model-error.js';
import { modelLanguage } from './editor-language.js';
import { editorTheme } from './editor-theme.js';

const text = defineModel<string>({ required: true });
const props = defineProps<{ error?: ModelError }>();
const host = useTemplateRef('host');
let view: EditorView;

function located({ line, column, length, reason }: ModelError): Diagnostic {
  const { doc } = view.state;
  const row = doc.line(Math.min(Math.max(line, 1), doc.lines));
  const from = Math.min(row.from + Math.max(column - 1, 0), row.to);
  return { from, to: Math.min(from + length, row.to), severity: 'error', message: reason };
}

function markError(): void {
  view.dispatch(setDiagnostics(view.state, props.error ? [located(props.error)] : []));
}

onMounted(() => {
  view = new EditorView({
    doc: text.value,
    // In a shadow root CodeMirror adopts its styles, where it would otherwise need inline ones.
    parent: host.value?.attachShadow({ mode: 'open' }),
    extensions: [
      lineNumbers(),
      history(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder("Type equations, such as x' = -x"),
      modelLanguage,
      editorTheme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Model text' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) text.value = state.doc.toString();
      }),
    ],
  });
  markError();
});
onBeforeUnmount(() => view.destroy());

watch(() => props.error, markError);
watch(text, (insert) => {
  const { doc } = view.state;
  if (insert === doc.toString()) return;
  view.dispatch({
    changes: { from: 0, to: doc.length, insert },
    selection: { anchor: 0 },
    scrollIntoView: true,
  });
});
</script>

<template>
  <div ref="host" class="editor" />
</template>

<style scoped>
.editor {
  min-height: 0;
  border-right: var(--border);
  background: var(--surface);
}

.editor:focus-within {
  box-shadow: inset 2px 0 var(--accent);
}
</style>
