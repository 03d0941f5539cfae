import type { PlannedRun } from '../../src-main/runs/types.js';
import { formatDiagnostic } from '../../src-worker/analysis/format.js';
import { groupBy } from '../../src-worker/analysis/measured-run.js';
import { withPoint } from '../../src-worker/analysis/sweep.js';
import type { RunResult } from '../../src-worker/run/types.js';
import { recordOf, referenceOf } from '../runs/results.js';

const MOST_NAMES = 3;

export interface Note {
  names: string;
  tone: 'danger' | 'warning';
  text: string;
}

/** Failures first, and what several runs have to say is said once. */
export function notesOn(runs: PlannedRun[]): Note[] {
  const sources = new Map<RunResult | undefined, string>();
  for (const run of runs) sources.set(recordOf(run)?.result, withPoint(run.label, run.point));
  for (const run of runs) sources.set(referenceOf(run), withPoint('Reference', run.point));

  const notesOf = (tone: Note['tone']): Note[] =>
    [...sources].flatMap(([result, names]) => {
      const found = (tone === 'danger' ? result?.failure : result?.warnings) ?? [];
      return [found].flat().map((diagnostic) => ({ names, tone, text: formatDiagnostic(diagnostic) }));
    });

  return groupBy([...notesOf('danger'), ...notesOf('warning')], ({ text }) => text).map((alike) => {
    const named = alike.slice(0, MOST_NAMES).map(({ names }) => names);
    const rest = alike.length - named.length;
    return { ...alike[0], names: named.join(' · ') + (rest > 0 ? ` and ${rest} more` : '') };
  });
}
