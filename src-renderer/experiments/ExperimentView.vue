<script setup lang="ts">
import { computed } from 'vue';
import type { Example, Experiment } from '../../src-main/runs/types.js';
import UiEmpty from '../design/UiEmpty.vue';
import UiNotice from '../design/UiNotice.vue';
import { modelTitle } from '../models/check-model.js';
import ModelPanel from '../models/ModelPanel.vue';
import ResultsDashboard from '../results/ResultsDashboard.vue';
import { useShortcut } from '../shell/use-shortcut.js';
import SchemePicker from './SchemePicker.vue';
import { useJob } from './use-job.js';

const experiment = defineModel<Experiment>({ required: true });
defineProps<{ examples: Example[] }>();

const { job, problem, start, cancel } = useJob();
const run = (): void => void start(experiment.value);
const shortcut = useShortcut('Enter', run);

function edit(change: Partial<Experiment>): void {
  experiment.value = { ...experiment.value, ...change };
  problem.value = undefined;
}

// A model's error goes on to quote its line, which the editor already marks.
const headline = computed(() => problem.value?.split('\n')[0]);
const title = computed(() => modelTitle((job.value?.experiment ?? experiment.value).model));
const isStale = computed(
  () => job.value && JSON.stringify(job.value.experiment) !== JSON.stringify(experiment.value),
);
</script>

<template>
  <div class="experiment">
    <div class="setup">
      <ModelPanel
        :model-value="experiment.model"
        :examples="examples"
        @update:model-value="edit({ model: $event })"
      />
      <SchemePicker :model-value="experiment.schemes" @update:model-value="edit({ schemes: $event })" />
    </div>
    <div class="outcome">
      <header class="row">
        <h1 class="truncate">{{ title }}</h1>
        <UiNotice v-if="isStale" tone="warning">The set-up has changed since these results.</UiNotice>
        <button v-if="job?.isRunning" class="button" @click="cancel">Cancel</button>
        <button class="button primary" @click="run">
          Run <kbd aria-hidden="true">{{ shortcut }}</kbd>
        </button>
      </header>
      <UiNotice v-if="problem" class="problem" tone="danger">{{ headline }}</UiNotice>
      <ResultsDashboard v-if="job" :job="job" />
      <UiEmpty v-else title="Which scheme is accurate enough, and at what cost?">
        Choose an example or type your own equations, pick the schemes, and press Run. Each scheme is timed,
        and measured against a reference solution of the full system.
      </UiEmpty>
    </div>
  </div>
</template>

<style scoped>
.experiment {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(400px, 28%, 540px) minmax(0, 1fr);
  height: 100%;
}

.setup {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  border-right: var(--border);
  background: var(--surface);
}

.outcome {
  display: flex;
  flex-direction: column;
}

header {
  flex: none;
  gap: var(--space-3);
  height: var(--bar-height);
  padding: 0 var(--space-3);
}

h1 {
  flex: 1;
  padding-left: var(--space-1);
}

.problem {
  margin: 0 var(--space-3) var(--space-3);
  padding: var(--space-2) var(--space-3);
  border: 1px solid var(--danger);
  border-radius: var(--radius);
  background: var(--surface);
}
</style>
