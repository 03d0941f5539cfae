<script setup lang="ts">
import { computed } from 'vue';
import type { RunRecord } from '../../src-main/runs/types.js';
import type { Study } from '../../src-main/studies/types.js';
import { claimsHeadline, judgeClaims } from '../../src-worker/analysis/claims.js';
import { NO_VALUE } from '../../src-worker/base/format.js';
import UiCard from '../design/UiCard.vue';

const VERDICTS = {
  holds: { text: '✓ Holds', tone: 'tone-good' },
  fails: { text: '✗ Fails', tone: 'tone-danger' },
  'not measured': { text: 'Not measured', tone: 'hint' },
};
const PENDING = { text: 'Pending…', tone: 'hint' };

const props = defineProps<{ study: Study; records: RunRecord[]; isRunning: boolean }>();

// A slope through part of a sweep is no verdict, so none is given until the runs have ended.
const judgements = computed(() => judgeClaims(props.study, props.isRunning ? [] : props.records));
const rows = computed(() =>
  judgements.value.map((judgement) => ({
    ...judgement,
    measured: props.isRunning ? NO_VALUE : judgement.measured,
    shown: props.isRunning ? PENDING : VERDICTS[judgement.verdict],
  })),
);
const title = computed(() => (props.isRunning ? 'The paper’s claims' : claimsHeadline(judgements.value)));
</script>

<template>
  <UiCard :title="title">
    <table class="table" aria-label="Claims of the paper" :aria-busy="isRunning">
      <thead>
        <tr>
          <th scope="col">Claim</th>
          <th scope="col" class="number">Accepted</th>
          <th scope="col" class="number">Measured</th>
          <th scope="col" class="number">Verdict</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ claim, expected, measured, values, shown } in rows" :key="claim">
          <th scope="row" class="wrap">{{ claim }}</th>
          <td class="number hint">{{ expected }}</td>
          <td class="number" :class="{ 'wrap hint': values.length === 0 }">{{ measured }}</td>
          <td class="number" :class="shown.tone">{{ shown.text }}</td>
        </tr>
      </tbody>
    </table>
  </UiCard>
</template>
