import { remarkOn } from '../../src-worker/analysis/remarks.js';
import { labelledPoint } from '../../src-worker/analysis/setting-names.js';
import { withPoint, type SweepPoint } from '../../src-worker/analysis/sweep.js';
import { formatDiagnostic } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import type { RunResult } from '../../src-worker/base/types.js';
import type { ResultsStore, ShownRun } from '../state/results.js';

const MAX_NAMES = 4;
const NUMBER = /(?<![\p{L}\d[])-?\d[\d.,]*(e[-+]?\d+)?/gu;

export interface Note {
  names: string;
  tone: 'danger' | 'warning' | 'info';
  text: string;
}

interface Source {
  label: string;
  point: SweepPoint;
}

const TEXTS: Record<Note['tone'], (result: RunResult) => string[]> = {
  danger: ({ failure }) => (failure ? [formatDiagnostic(failure)] : []),
  warning: ({ warnings }) => warnings.map(formatDiagnostic),
  info: (result) => [remarkOn(result) ?? []].flat(),
};

/** One run by name; several by their schemes and their number. */
function headingOf(sources: Source[]): string {
  if (sources.length === 1) return withPoint(sources[0].label, sources[0].point);
  const labels = [...new Set(sources.map(({ label }) => label))];
  if (labels.length > MAX_NAMES) return `${sources.length} runs`;
  return labels.join(', ') + (sources.length > labels.length ? ` (${sources.length} runs)` : '');
}

/** Failures first. What several runs say with different numbers is said once, in the words of the first. */
export function notesOn(shown: ShownRun[], { referenceOf }: ResultsStore): Note[] {
  const sources = new Map<RunResult | undefined, Source>();
  const marked = (label: string, isStale: boolean): string => (isStale ? `${label} (stale)` : label);
  for (const { run, record, isStale } of shown)
    sources.set(record?.result, { label: marked(run.label, isStale), point: labelledPoint(run) });
  for (const { run, record, isStale } of shown)
    sources.set(referenceOf(record ?? run), {
      label: marked('Reference', isStale),
      point: labelledPoint(run),
    });

  return (['danger', 'warning', 'info'] as const).flatMap((tone) => {
    const found = [...sources].flatMap(([result, source]) =>
      (result ? TEXTS[tone](result) : []).map((text) => ({ source, text })),
    );
    return groupBy(found, ({ text }) => text.replace(NUMBER, '')).map((alike) => {
      const [{ source, text }] = alike;
      const whose = alike.some((other) => other.text !== text)
        ? ` (The figures are those of ${withPoint(source.label, source.point)}.)`
        : '';
      return { names: headingOf(alike.map((note) => note.source)), tone, text: text + whose };
    });
  });
}
