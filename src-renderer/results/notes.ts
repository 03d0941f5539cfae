import { remarkOn, withoutNumbers } from '../../src-worker/analysis/remarks.js';
import { labelledPoint } from '../../src-worker/analysis/setting-names.js';
import { withPoint } from '../../src-worker/analysis/sweep.js';
import { formatCount, formatDiagnostic } from '../../src-worker/base/format.js';
import { groupBy } from '../../src-worker/base/group-by.js';
import type { RunResult } from '../../src-worker/base/types.js';
import type { ResultsStore, ShownRun } from '../state/results.js';

const MAX_NAMES = 4;

export interface Note {
  names: string;
  tone: 'danger' | 'warning' | 'info';
  text: string;
}

interface Source {
  label: string;
  run: ShownRun['run'];
}

const nameOf = ({ label, run }: Source): string => withPoint(label, labelledPoint(run));

const TEXTS: Record<Note['tone'], (result: RunResult) => string[]> = {
  danger: ({ failure }) => (failure ? [formatDiagnostic(failure)] : []),
  warning: ({ warnings }) => warnings.map(formatDiagnostic),
  info: (result) => [remarkOn(result) ?? []].flat(),
};

const TONES = ['danger', 'warning', 'info'] as const;
const known = new WeakMap<RunResult, (Omit<Note, 'names'> & { kind: string })[]>();

/** Worded once for each result, since a scan's list is renewed as each of thousands arrives. `kind` is the text less its numbers. */
function remarksOf(result: RunResult): NonNullable<ReturnType<typeof known.get>> {
  const remarks =
    known.get(result) ??
    TONES.flatMap((tone) => TEXTS[tone](result).map((text) => ({ tone, text, kind: withoutNumbers(text) })));
  known.set(result, remarks);
  return remarks;
}

/** One run by name; several by their schemes and their number. */
function headingOf(sources: Source[]): string {
  if (sources.length === 1) return nameOf(sources[0]);
  const labels = [...new Set(sources.map(({ label }) => label))];
  if (labels.length > MAX_NAMES) return `${sources.length} runs`;
  return labels.join(', ') + (sources.length > labels.length ? ` (${formatCount(sources.length)} runs)` : '');
}

/** Failures first. What several runs say with different numbers is said once, in the words of the first. */
export function notesOn(shown: ShownRun[], { referenceOf }: ResultsStore): Note[] {
  const sources = new Map<RunResult | undefined, Source>();
  const marked = (label: string, isStale: boolean): string => (isStale ? `${label} (stale)` : label);
  for (const { run, record, isStale } of shown)
    sources.set(record?.result, { label: marked(run.label, isStale), run });
  for (const { run, record, isStale } of shown)
    sources.set(referenceOf(record ?? run), {
      label: marked('Reference', isStale),
      run,
    });

  const said = [...sources].flatMap(([result, source]) =>
    (result ? remarksOf(result) : []).map((remark) => ({ source, ...remark })),
  );
  return TONES.flatMap((tone) => {
    const found = said.filter((remark) => remark.tone === tone);
    return groupBy(found, ({ kind }) => kind).map((alike) => {
      const [{ source, text }] = alike;
      const whose = alike.some((other) => other.text !== text)
        ? ` (The figures are those of ${nameOf(source)}.)`
        : '';
      return { names: headingOf(alike.map((note) => note.source)), tone, text: text + whose };
    });
  });
}
