<script setup lang="ts">
import { computed, reactive } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import type { PlannedRun, SchemeChoice } from '../../src-main/runs/types.js';
import { checkTarget } from '../../src-worker/analysis/at-target.js';
import { formatExactly, formatNumber } from '../../src-worker/base/format.js';
import { evaluateParameters, evaluateTimeSpan } from '../../src-worker/system/parameters.js';
import UiCheckbox from '../design/UiCheckbox.vue';
import UiField from '../design/UiField.vue';
import UiSection from '../design/UiSection.vue';
import UiNotice from '../design/UiNotice.vue';
import { attempt } from '../platform/attempt.js';
import { runnable } from '../state/edits.js';
import { readModel } from '../state/read-model.js';
import { describeOverrides } from '../state/set-ups.js';
import { useWorkspace } from '../state/workspace.js';
import CheckedField from './CheckedField.vue';
import DataFields from './DataFields.vue';
import InitialFields from './InitialFields.vue';
import MeasureList from './MeasureList.vue';
import ParameterFields from './ParameterFields.vue';
import ParameterGuide from './ParameterGuide.vue';
import RunOptions from './RunOptions.vue';
import SchemeList from './SchemeList.vue';
import { fieldText, numberOrText } from './setting-fields.js';
import SweepList from './SweepList.vue';

const workspace = useWorkspace();
const { project } = workspace.document;
const { editExperiment } = workspace.edits;
const { runExperiment } = workspace.running;
const { show } = workspace.navigation;

const props = defineProps<{ experiment: ProjectExperiment; runs: PlannedRun[] }>();
const edit = (change: Partial<ProjectExperiment>): void => editExperiment(props.experiment.id, change);
const isOpen = reactive({
  parameters: false,
  initial: false,
  schemes: true,
  measures: true,
  data: true,
  sweeps: true,
  guide: false,
  options: false,
  notes: false,
});

const problem = computed(() => {
  const { model, parameters, initial, fast, tEnd } = runnable(project.value, props.experiment);
  return { model, parameters, initial, fast, tEnd };
});
const text = computed(() => problem.value.model);
const model = computed(() => readModel(text.value).model);

const parameters = computed(() => {
  const read = model.value;
  const values = read && attempt(() => evaluateParameters(read, props.experiment.parameters)).value;
  return values ?? new Map<string, number>();
});
const overrides = computed(() => (model.value ? describeOverrides(props.experiment, model.value) : []));
const span = computed(() => {
  const read = model.value;
  return read && attempt(() => evaluateTimeSpan(read, parameters.value, props.experiment.tEnd));
});

const variables = computed(() => model.value?.variables.map(({ name }) => name) ?? []);
const initialSummary = computed(() =>
  Object.entries(props.experiment.initial ?? {})
    .map(([name, value]) => `${name} ${formatNumber(value, 3)}`)
    .join(' · '),
);

const sweepNames = computed(() => props.experiment.sweeps?.map(({ name }) => name) ?? []);
const sweptSettings = computed(() =>
  sweepNames.value
    .filter((name) => !parameters.value.has(name))
    .map((name) => name.replace(/^setting\./, '')),
);
const parameterSummary = computed(() =>
  [...parameters.value]
    .map(([name, value]) => `${name} ${sweepNames.value.includes(name) ? 'swept' : formatNumber(value, 3)}`)
    .join(' · '),
);

const optionSummary = computed(() => {
  const { fast, store, samples, times, repeat, reference } = props.experiment;
  return [
    fast && `fast ${fast.join(', ')}`,
    store && `store ${store.join(', ')}`,
    samples && `${samples} samples`,
    times && `${times.length} output times`,
    repeat && `best of ${repeat}`,
    reference === false && 'no reference',
  ]
    .filter(Boolean)
    .join(' · ');
});

/** The proposal takes the place of the same scheme on automatic settings, and never of the user's own. */
function applyProposal(proposed: SchemeChoice): void {
  const { id, schemes } = props.experiment;
  const index = schemes.findIndex(
    ({ scheme, settings = {} }) =>
      scheme === proposed.scheme &&
      ['{}', JSON.stringify(proposed.settings)].includes(JSON.stringify(settings)),
  );
  edit({ schemes: index < 0 ? [...schemes, proposed] : schemes.with(index, proposed) });
  void runExperiment(id);
}
</script>

<template>
  <aside aria-label="Set-up">
    <div class="fields problem">
      <div class="row">
        <select
          class="field"
          aria-label="Model"
          :value="experiment.modelId"
          @change="edit({ modelId: ($event.target as HTMLSelectElement).value })"
        >
          <option v-for="{ id, name } in project.models" :key="id" :value="id">{{ name }}</option>
        </select>
        <button class="button" aria-label="Edit the model" @click="show(experiment.modelId)">Edit</button>
      </div>
      <UiNotice v-if="overrides.length > 0" class="overrides" tone="info">
        This experiment sets {{ overrides.join(', ') }}.
      </UiNotice>
      <UiField
        label="End time"
        :value="fieldText(experiment.tEnd)"
        :placeholder="sweepNames.length > 0 ? 'as in the model' : formatNumber(span?.value?.end ?? NaN)"
        meaning="A number, or an expression such as 1/eps."
        :problem="span?.problem"
        @edit="edit({ tEnd: numberOrText($event) })"
      />
      <CheckedField
        label="Target error"
        meaning="Compares costs at this error, such as 1e-7."
        :value="experiment.target === undefined ? '' : formatExactly(experiment.target)"
        placeholder="none"
        :accept="(text) => edit({ target: text === '' ? undefined : checkTarget(Number(text)) })"
      />
      <UiCheckbox :checked="experiment.logTime === true" @toggle="edit({ logTime: $event || undefined })">
        Logarithmic time
      </UiCheckbox>
    </div>
    <UiSection
      v-model:open="isOpen.parameters"
      title="Parameters"
      :summary="isOpen.parameters ? '' : parameterSummary"
    >
      <ParameterFields
        :model-value="experiment.parameters"
        :values="parameters"
        :swept="sweepNames"
        @update:model-value="edit({ parameters: $event })"
      />
    </UiSection>
    <UiSection
      v-model:open="isOpen.initial"
      title="Initial values"
      :summary="isOpen.initial ? '' : initialSummary"
    >
      <InitialFields
        :model-value="experiment.initial"
        :variables="variables"
        :parameters="parameters"
        :swept="sweepNames"
        @update:model-value="edit({ initial: $event })"
      />
    </UiSection>
    <UiSection v-model:open="isOpen.schemes" title="Schemes">
      <SchemeList
        :model-value="experiment.schemes"
        :parameters="parameters"
        :runs="runs"
        :swept="sweptSettings"
        @update:model-value="edit({ schemes: $event })"
      />
    </UiSection>
    <UiSection v-model:open="isOpen.measures" title="Measures">
      <MeasureList
        :model-value="experiment.measures"
        :model="model"
        @update:model-value="edit({ measures: $event })"
      />
    </UiSection>
    <UiSection
      v-model:open="isOpen.data"
      title="Observed data"
      :summary="isOpen.data ? '' : experiment.data?.name"
    >
      <DataFields
        :model-value="experiment.data"
        :model="model"
        @update:model-value="edit({ data: $event })"
      />
    </UiSection>
    <UiSection v-model:open="isOpen.sweeps" title="Sweeps">
      <SweepList
        :model-value="experiment.sweeps ?? []"
        :parameters="parameters"
        :schemes="experiment.schemes"
        :variables="variables"
        @update:model-value="edit({ sweeps: $event })"
      />
    </UiSection>
    <UiSection v-model:open="isOpen.guide" title="Parameter guide">
      <ParameterGuide :problem="problem" :is-swept="sweepNames.length > 0" @apply="applyProposal" />
    </UiSection>
    <UiSection
      v-model:open="isOpen.options"
      title="More options"
      :summary="isOpen.options ? '' : optionSummary"
    >
      <RunOptions :experiment="experiment" :model="model" @edit="edit" />
    </UiSection>
    <UiSection v-model:open="isOpen.notes" title="Notes" :summary="isOpen.notes ? '' : experiment.notes">
      <textarea
        class="field"
        aria-label="Notes on the experiment"
        :value="experiment.notes"
        @input="edit({ notes: ($event.target as HTMLTextAreaElement).value })"
      />
    </UiSection>
  </aside>
</template>

<style scoped>
aside {
  overflow-y: auto;
  border-right: var(--border);
  background: var(--surface);
}

.problem {
  padding: var(--space-3);
}

.overrides {
  font-size: var(--size-small);
}

select {
  flex: 1;
}

textarea.field {
  height: 120px;
  padding: var(--space-2);
  font-size: var(--size-small);
  resize: vertical;
}
</style>
