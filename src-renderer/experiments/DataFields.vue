<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { matchColumns, quoted, TIME } from '../../src-worker/analysis/data/match-columns.js';
import { observationsIn, type DataFile } from '../../src-worker/analysis/data/observations.js';
import { readTable } from '../../src-worker/analysis/data/read-table.js';
import type { Model } from '../../src-worker/language/syntax.js';
import UiNotice from '../design/UiNotice.vue';
import { attempt } from '../platform/attempt.js';
import { useWorkspace } from '../state/workspace.js';
import { addTable } from './data-files.js';

const workspace = useWorkspace();
const data = defineModel<DataFile>();
const props = defineProps<{ model?: Model }>();
const chooser = useTemplateRef('chooser');

const read = computed(() => {
  const [file, model] = [data.value, props.model];
  return file && model && attempt(() => observationsIn(file, model));
});
const columns = computed(() => {
  const [file, model] = [data.value, props.model];
  if (!file || !model) return [];
  const headings = attempt(() => readTable(file.text).headings).value ?? [];
  // An assignment may name a variable that the model has lost since, and must then be open to change.
  const matches =
    attempt(() => matchColumns(headings, model, file.columns)).value ?? matchColumns(headings, model);
  return matches.filter(({ heading }) => heading);
});
const targets = computed(() => {
  const single = [...(props.model?.equations ?? [])].flatMap(([name, [{ subscripts }]]) =>
    subscripts.length > 0 ? [] : name,
  );
  return [...new Set([TIME, ...single, ...columns.value.flatMap(({ target }) => target || [])])];
});

async function choose(): Promise<void> {
  const file = chooser.value?.files?.item(0);
  if (file) await addTable(workspace, file);
  if (chooser.value) chooser.value.value = '';
}

function assign(heading: string, { target }: Event): void {
  const { value } = target as HTMLSelectElement;
  const file = data.value as DataFile;
  const others = Object.entries(file.columns ?? {}).filter(
    ([other, own]) => other !== heading && (own === '' || (own !== value && targets.value.includes(own))),
  );
  data.value = { ...file, columns: Object.fromEntries([...others, [heading, value]]) };
}
</script>

<template>
  <input ref="chooser" type="file" accept=".csv,.tsv,.txt,.dat" hidden @change="choose" />
  <div v-if="!data" class="row">
    <button class="button small" @click="chooser?.click()">Choose a table…</button>
    <span class="hint">or drop a CSV file here.</span>
  </div>
  <template v-else>
    <div class="row">
      <span class="name truncate" :title="data.name">{{ data.name }}</span>
      <button class="button small" @click="chooser?.click()">Replace…</button>
      <button class="button small quiet icon" aria-label="Remove the table" @click="data = undefined">
        ×
      </button>
    </div>
    <label v-for="({ heading, target }, index) in columns" :key="index" class="row">
      <span class="name truncate hint" :title="heading">{{ heading }}</span>
      <select
        class="field small"
        :aria-label="`Column ${heading}`"
        :value="target ?? ''"
        @change="assign(heading, $event)"
      >
        <option value="">left out</option>
        <option v-for="name in targets" :key="name">{{ name }}</option>
      </select>
    </label>
    <UiNotice v-if="read?.problem" tone="danger">{{ read.problem }}</UiNotice>
    <UiNotice v-else-if="read?.value?.unmatched.length" tone="info">
      Nothing in the model matches {{ quoted(read.value.unmatched) }}.
    </UiNotice>
  </template>
</template>

<style scoped>
.name {
  flex: 1;
}

select {
  flex: none;
  width: 45%;
}
</style>
