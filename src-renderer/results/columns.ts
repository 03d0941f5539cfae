import type { RunRecord } from '../../src-main/runs/types.js';
import { formatCount, formatError, formatNumber, formatSeconds } from '../../src-worker/analysis/format.js';

interface TableColumn {
  title: string;
  meaning: string;
  text(record: RunRecord): string;
}

/** The numeric columns of the comparison table. */
export const COLUMNS: TableColumn[] = [
  {
    title: 'Error',
    meaning:
      'The ℓ² distance of the slow variables from the reference at the end time. “<” marks an error under the reference’s own.',
    text: ({ error }) => formatError(error),
  },
  {
    title: 'Time',
    meaning: 'The whole solve, without compiling or the reference.',
    text: ({ result }) => formatSeconds(result.cost.seconds),
  },
  {
    title: 'Micro-solves',
    meaning: 'Solves for the fast variables at fixed slow ones.',
    text: ({ result }) => formatCount(result.cost.microSolves),
  },
  {
    title: 'Δt',
    meaning: 'The macro step that the run used. Adaptive schemes have none.',
    text: ({ result }) => formatNumber(result.settings.dt ?? NaN, 3),
  },
  {
    title: 'Steps',
    meaning: 'Accepted steps, those of the initial layer included.',
    text: ({ result }) => formatCount(result.cost.steps),
  },
  {
    title: 'Evaluations',
    meaning: 'Evaluations of the slow and of the fast right-hand side.',
    text: ({ result }) => formatCount(result.cost.fEvals + result.cost.gEvals),
  },
];
