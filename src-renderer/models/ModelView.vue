<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { computed, nextTick, ref, useTemplateRef, type WritableComputedRef } from 'vue';
import type { ProjectModel } from '../../src-main/projects/types.js';
import { writeFast } from '../../src-worker/language/write-fast.js';
import UiEmpty from '../design/UiEmpty.vue';
import ViewHeader from '../naming/ViewHeader.vue';
import { commitFocusedField, useShortcut } from '../platform/keyboard.js';
import { readModel, remarkIn } from '../state/read-model.js';
import { joinTrial, overridesOf, splitTrial, type Trial, type TrialPart } from '../state/tried-values.js';
import { useWorkspace } from '../state/workspace.js';
import ExampleGallery from './ExampleGallery.vue';
import LivePlot from './LivePlot.vue';
import { openModelFile, saveModelFile } from './model-files.js';
import ModelEditor from './ModelEditor.vue';
import ModelEquations from './ModelEquations.vue';
import ModelFindings from './ModelFindings.vue';
import ModelRemarks from './ModelRemarks.vue';
import ParameterSliders from './ParameterSliders.vue';
import ReducedModel from './ReducedModel.vue';
import { useModelDraft } from './use-model-draft.js';
import { usePreview } from './use-preview.js';

const workspace = useWorkspace();
const { editModel } = workspace.edits;
const { compareSchemes, newExperiment, showModel } = workspace.open;
const { notify } = workspace.notices;
const { keepTrial, trialOn } = workspace.trials;
const { shownId } = workspace.navigation;

const props = defineProps<{ model: ProjectModel }>();

const editor = useTemplateRef('editor');
const sliders = useTemplateRef('sliders');
const tab = ref('explore');
const { reading, readable, trial, problem } = useModelDraft(props.model.id, () => props.model.text);
const preview = usePreview(() => problem.value);

// Apart, so that each answer to a slider does not mark the editor anew.
const refusal = computed(
  () => (preview.value.problem?.model === reading.value.model?.text && preview.value.refusal) || '',
);
const remarks = computed(() => {
  const late = remarkIn(refusal.value);
  return late ? [late] : reading.value.remarks;
});

function trialPart(part: TrialPart): WritableComputedRef<Trial> {
  return computed({
    get: () => splitTrial(trial.value)[part],
    set: (values) => (trial.value = joinTrial({ ...splitTrial(trial.value), [part]: values })),
  });
}
const triedParameters = trialPart('parameters');
const triedStart = trialPart('initial');

function keep(part: TrialPart): void {
  if (readable.value) keepTrial(props.model.id, readable.value, part);
}

/** Read from the text as it is now, which the view follows only after a pause. */
function triedValues(): Record<string, number> {
  const { model } = readModel(props.model.text);
  return Object.fromEntries(model ? trialOn(props.model.id, model) : []);
}

function acceptFast(fast: string[]): void {
  const { id, name, text } = props.model;
  if (readable.value?.text !== text) {
    const holds = (): boolean => shownId.value === id && readable.value?.text !== props.model.text;
    return notify('Mend the mistake in the text first.', 'warning', holds);
  }
  const written = writeFast(readable.value, fast);
  if (written) return editModel(id, { text: written });
  notify('A factor in the text marks other variables as fast, so this choice is made in a new experiment.');
  newExperiment({ id, name, text }, { fast, ...overridesOf(Object.entries(triedValues())) });
}

async function compare(): Promise<void> {
  commitFocusedField();
  await nextTick();
  // A value that cannot be read is mended first, rather than left out.
  const refused = (sliders.value?.$el as HTMLElement | undefined)?.querySelector<HTMLElement>(
    '[aria-invalid=true]',
  );
  if (refused) refused.focus();
  else compareSchemes(props.model, triedValues());
}
const shortcut = useShortcut('Enter', compare);
</script>

<template>
  <div class="view model">
    <ViewHeader :id="model.id" :name="model.name" label="Name of the model">
      <button class="button" @click="openModelFile(workspace)">Open model…</button>
      <button class="button" @click="saveModelFile(workspace, model)">Save as .mgt…</button>
      <button class="button primary" @click="compare">
        Compare schemes <kbd aria-hidden="true">{{ shortcut }}</kbd>
      </button>
    </ViewHeader>
    <div class="text">
      <ModelEditor
        ref="editor"
        :model-value="model.text"
        :remarks="remarks"
        :model="readable"
        @update:model-value="editModel(model.id, { text: $event })"
      />
      <ModelRemarks :remarks="remarks" @go-to="editor?.goTo($event)" />
    </div>
    <TabsRoot v-model="tab" class="side">
      <div class="row spread bar">
        <TabsList class="row" aria-label="Views of the model">
          <TabsTrigger value="explore">Explore</TabsTrigger>
          <TabsTrigger value="check">Check</TabsTrigger>
          <TabsTrigger value="examples">Examples</TabsTrigger>
        </TabsList>
        <span v-if="readable && !reading.model && tab !== 'examples'" class="hint truncate tone-warning">
          Showing the model as it was before the mistake
        </span>
        <span v-else-if="trial.size > 0 && tab === 'check'" class="hint truncate"
          >With the values on trial</span
        >
      </div>
      <TabsContent value="explore" class="stack">
        <template v-if="readable">
          <ModelEquations class="equations" :model="readable" />
          <ParameterSliders
            v-if="readable.parameters.size > 0"
            ref="sliders"
            v-model="triedParameters"
            class="parameters"
            :model="readable"
            :can-keep="readable.text === model.text"
            @keep="keep('parameters')"
          />
          <LivePlot
            v-model:start="triedStart"
            :can-keep="readable.text === model.text"
            class="solution"
            :preview="preview"
            :is-pending="preview.problem !== problem"
            @keep="keep('initial')"
          />
        </template>
        <UiEmpty v-else title="No equations to show yet">
          Once the text can be read, its equations, sliders and solution appear here.
        </UiEmpty>
      </TabsContent>
      <TabsContent value="check" class="stack">
        <ModelFindings v-if="problem" :problem="problem" @accept="acceptFast">
          <ReducedModel :problem="problem" :name="model.name" />
        </ModelFindings>
        <UiEmpty v-else title="Nothing to check yet">Mend the mistake that is marked in the text.</UiEmpty>
      </TabsContent>
      <TabsContent value="examples" class="stack">
        <ExampleGallery @open="((tab = 'explore'), showModel($event.title, $event.model))" />
      </TabsContent>
    </TabsRoot>
  </div>
</template>

<style scoped>
.model {
  grid-template-columns: minmax(0, 40fr) minmax(0, 60fr);
}

.text {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  border-right: var(--border);
  background: var(--surface);
}

.side {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}

.bar {
  padding: 0 var(--space-3);
  border-bottom: var(--border);
}

.bar :deep([role='tab']) {
  height: var(--space-6);
  margin-bottom: -1px;
  padding: 0 var(--space-2);
  border: none;
  border-bottom: 2px solid transparent;
  outline-offset: -2px;
  background: none;
  color: var(--muted);
  font: inherit;
  font-weight: 500;
}

.bar :deep([aria-selected='true']) {
  border-color: var(--accent);
  color: var(--text);
}

.stack {
  outline-offset: -2px;
}

.stack[hidden] {
  display: none;
}

.equations {
  max-height: 32%;
}

.parameters {
  max-height: 26%;
}

.solution {
  flex: 1 0 240px;
}
</style>
