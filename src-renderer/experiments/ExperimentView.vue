<script setup lang="ts">
import { computed, onMounted } from 'vue';
import type { ProjectExperiment } from '../../src-main/projects/types.js';
import { formatCount } from '../../src-worker/base/format.js';
import UiEmpty from '../design/UiEmpty.vue';
import UiNotice from '../design/UiNotice.vue';
import ExperimentExportMenu from '../export/ExperimentExportMenu.vue';
import ResultsDashboard from '../results/ResultsDashboard.vue';
import { NO_PLAN } from '../state/plans.js';
import { useShortcut } from '../platform/keyboard.js';
import ViewHeader from '../naming/ViewHeader.vue';
import { useWorkspace } from '../state/workspace.js';
import SetUpPanel from './SetUpPanel.vue';

const workspace = useWorkspace();
const { cancelExperiment, jobProblems, jobs, runExperiment } = workspace.running;
const { currentPlan, plans } = workspace.planning;
const { isMissing } = workspace.results;

const props = defineProps<{ experiment: ProjectExperiment }>();

const plan = computed(() => plans.get(props.experiment.id) ?? NO_PLAN);
const isRunning = computed(() => jobs.has(props.experiment.id));
const run = (): void => void runExperiment(props.experiment.id);
const shortcut = useShortcut('Enter', run);
onMounted(() => void currentPlan(props.experiment.id));

// A model's error goes on to quote its line, which the editor marks.
const problem = computed(() => (plan.value.problem ?? jobProblems.get(props.experiment.id))?.split('\n')[0]);

const progress = computed(() => {
  const { runs, problem } = plan.value;
  if (problem || runs.length === 0) return '';
  const missing = runs.filter(isMissing).length;
  const all = `${formatCount(runs.length)} ${runs.length === 1 ? 'run' : 'runs'}`;
  return missing === 0 ? `${all}, up to date` : `${formatCount(missing)} of ${all} to compute`;
});
</script>

<template>
  <div class="view experiment">
    <ViewHeader :id="experiment.id" :name="experiment.name" label="Name of the experiment">
      <span class="hint progress">{{ progress }}</span>
      <ExperimentExportMenu :experiment="experiment" />
      <button v-if="isRunning" class="button" @click="cancelExperiment(experiment.id)">Cancel</button>
      <button class="button primary" @click="run">
        Run <kbd aria-hidden="true">{{ shortcut }}</kbd>
      </button>
    </ViewHeader>
    <SetUpPanel :experiment="experiment" :runs="plan.runs" />
    <div class="stack">
      <UiNotice v-if="problem" class="boxed" tone="danger">
        {{ problem }}
        <span v-if="plan.problem && plan.experiment" class="hint"
          >Below is the last set-up that could run.</span
        >
      </UiNotice>
      <ResultsDashboard
        v-if="plan.experiment"
        :experiment="plan.experiment"
        :runs="plan.runs"
        :is-running="isRunning"
      />
      <UiEmpty v-else-if="problem" title="Nothing can run yet">
        Mend the set-up or the model, and press Run. Each scheme is timed, and measured against a reference
        solution of the full system.
      </UiEmpty>
    </div>
  </div>
</template>

<style scoped>
.experiment {
  grid-template-columns: clamp(264px, 25%, 340px) minmax(0, 1fr);
}

.progress {
  font-variant-numeric: tabular-nums;
}
</style>
