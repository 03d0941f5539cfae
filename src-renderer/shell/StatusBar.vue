<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { LongWait, SchedulerStatus } from '../../src-main/runs/types.js';
import { formatCount, formatDuration, formatLongWait } from '../../src-worker/base/format.js';
import { listen } from '../platform/bridge.js';
import { useWorkspace } from '../state/workspace.js';

const workspace = useWorkspace();
const { bridge } = workspace;
const { notify } = workspace.notices;

const status = shallowRef<SchedulerStatus>();
listen(bridge, 'onStatus', (next) => (status.value = next));
const isBusy = computed(() => status.value !== undefined && status.value.running + status.value.queued > 0);

// Said when the wait is first known or first has an estimate, and withdrawn when the work ends.
const told = shallowRef<LongWait>();
watch(status, (next) => {
  const wait = next?.longWait;
  if (!isBusy.value) told.value = undefined;
  if (!wait || (told.value && (told.value.seconds !== undefined || wait.seconds === undefined))) return;
  const cause = wait.isForReference
    ? ' The slowest part is the reference: to leave it out, turn off “Measure errors against a reference” under More options.'
    : '';
  told.value = wait;
  notify(
    `${formatLongWait(wait.seconds)}${cause} Cancel keeps the finished runs.`,
    'warning',
    () => told.value === wait,
  );
});
</script>

<template>
  <footer class="row hint">
    <span class="row" role="status"><i :class="{ lit: isBusy }" />{{ isBusy ? 'Running' : 'Ready' }}</span>
    <template v-if="status && isBusy">
      <span>{{ status.running }} of {{ status.threads }} threads at work</span>
      <span>{{ formatCount(status.queued) }} queued</span>
      <span class="end">
        {{ status.secondsLeft === undefined ? '' : `About ${formatDuration(status.secondsLeft)} left` }}
      </span>
      <progress :value="status.share" aria-label="Progress of all runs" />
      <button class="button small" @click="bridge.cancelAllJobs()">Cancel</button>
    </template>
  </footer>
</template>

<style scoped>
footer {
  gap: var(--space-4);
  height: var(--control-height);
  padding: 0 var(--space-4);
  border-top: var(--border);
  background: var(--surface);
  font-variant-numeric: tabular-nums;
}

i {
  width: var(--space-2);
  height: var(--space-2);
  border-radius: 50%;
  background: var(--line-strong);
}

.lit {
  background: var(--accent);
}

.end {
  margin-left: auto;
}

.button {
  color: var(--text);
}
</style>
