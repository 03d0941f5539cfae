<script setup lang="ts">
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Transaction, type ChangeSpec } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { Model, SourcePlace } from '../../src-worker/language/syntax.js';
import type { Remark } from '../state/read-model.js';
import { modelCompletion } from './editor-completion.js';
import { modelLanguage } from './editor-language.js';
import { editorTheme } from './editor-theme.js';

const text = defineModel<string>({ required: true });
const props = defineProps<{ remarks: Remark[]; model?: Model }>();
const host = useTemplateRef('host');
let view: EditorView;

function rangeOf({ line, column, length }: SourcePlace): { from: number; to: number } {
  const { doc } = view.state;
  const row = doc.line(Math.min(Math.max(line, 1), doc.lines));
  const from = Math.min(row.from + Math.max(column - 1, 0), row.to);
  return { from, to: Math.min(from + length, row.to) };
}

function mark(): void {
  const located = ({ at, severity, reason }: Remark): Diagnostic => ({
    ...rangeOf(at),
    severity,
    message: reason,
  });
  view.dispatch(setDiagnostics(view.state, props.remarks.map(located)));
}

function goTo(place: SourcePlace): void {
  view.dispatch({ selection: { anchor: rangeOf(place).from }, scrollIntoView: true });
  view.focus();
}
defineExpose({ goTo });

/** Only what differs, so that the cursor and the scroll position stay. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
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
      modelCompletion(() => props.model),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder("Type equations, such as x' = -x"),
      modelLanguage,
      editorTheme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Model text', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        const isEcho = transactions.some((transaction) => transaction.annotation(Transaction.remote));
        if (docChanged && !isEcho) text.value = state.doc.toString();
      }),
    ],
  });
  mark();
});
onBeforeUnmount(() => view.destroy());

watch(() => props.remarks, mark);
watch(text, (next) => {
  const [before, after] = [view.state.doc.toString(), view.state.toText(next).toString()];
  if (before === after) return;
  view.dispatch({ changes: difference(before, after), annotations: Transaction.remote.of(true) });
});
</script>

<template>
  <div ref="host" class="editor" />
</template>

<style scoped>
.editor {
  min-height: 0;
}

.editor:focus-within {
  box-shadow: inset 2px 0 var(--accent);
}
</style>
