<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectModel } from '../../src-main/projects/types.js';
import UiNotice from '../design/UiNotice.vue';
import { editModel } from '../project/edits.js';
import { compareSchemes } from '../project/open.js';
import { useSettled } from '../shell/use-settled.js';
import { useShortcut } from '../shell/use-shortcut.js';
import ViewHeader from '../shell/ViewHeader.vue';
import ModelEditor from './ModelEditor.vue';
import ModelFindings from './ModelFindings.vue';
import ModelSummary from './ModelSummary.vue';
import { readModel } from './read-model.js';

const props = defineProps<{ model: ProjectModel }>();

const settledText = useSettled(() => props.model.text);
const reading = computed(() => readModel(settledText.value));
const compare = (): void => compareSchemes(props.model);
const shortcut = useShortcut('Enter', compare);
</script>

<template>
  <div class="view model">
    <ViewHeader :name="model.name" label="Name of the model" @rename="editModel(model.id, { name: $event })">
      <button class="button primary" @click="compare">
        Compare schemes <kbd aria-hidden="true">{{ shortcut }}</kbd>
      </button>
    </ViewHeader>
    <ModelEditor
      :model-value="model.text"
      :error="reading.error"
      @update:model-value="editModel(model.id, { text: $event })"
    />
    <div class="stack">
      <UiNotice v-if="reading.error" class="boxed" tone="danger">
        <b>Line {{ reading.error.line }}, column {{ reading.error.column }}:</b> {{ reading.error.reason }}
      </UiNotice>
      <template v-else>
        <ModelSummary :model="reading.model" />
        <ModelFindings :text="model.text" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.model {
  grid-template-columns: minmax(0, 42fr) minmax(0, 58fr);
}
</style>
