/** In what runs differ, apart from their results. */
import { schemeLabel } from '../run/schemes.js';
import type { Problem } from '../base/types.js';
import { abridged, NO_VALUE } from '../base/format.js';
import type { MeasuredRun } from './measured-run.js';
import { settingName } from './setting-names.js';

export interface SetUpDifference {
  group: 'Solver' | 'Parameter' | 'Problem' | 'Model';
  name: string;
  /** One for each run. */
  values: string[];
}

type Run = Pick<MeasuredRun, 'spec' | 'result'> & { referenceKey?: string };

/** Each line by what it defines, so that two versions of an equation share a row. Parameters are compared as used. */
function modelLines(text: string): Map<string, string> {
  const lines = new Map<string, string>();
  for (const written of text.split('\n')) {
    const line = written.replace(/#.*/, '').trim().replace(/\s+/g, ' ');
    if (!line || /^(param|time) [^=]/.test(line)) continue;
    const name = line.includes('=') ? line.split('=')[0].replaceAll(' ', '') : line.split(' ')[0];
    lines.set(name, [lines.get(name), line].filter(Boolean).join('; '));
  }
  return lines;
}

type Fact = [name: string, value: unknown];

/** Every field of a problem is named, so that a new one cannot pass for "the same". Two have groups of their own. */
const PROBLEM_FACTS: Record<keyof Problem, ((run: Run) => Fact) | undefined> = {
  model: undefined,
  parameters: undefined,
  initial: ({ spec }) => [
    'Initial values',
    Object.entries(spec.problem.initial ?? {})
      .map(([name, value]) => `${name}(0) = ${value}`)
      .sort()
      .join(', ') || 'as in the model',
  ],
  tEnd: ({ result }) => ['Time span', `${result.tStart} to ${result.tEnd}`],
  measures: ({ spec }) => ['Measures', Object.values(spec.problem.measures ?? {}).join(', ') || 'none'],
  fast: ({ spec }) => ['Fast variables', spec.problem.fast?.join(', ') ?? 'as in the model'],
  samples: ({ spec }) => ['Samples', spec.problem.samples ?? 'default'],
  times: ({ spec }) => ['Output times', spec.problem.times?.join(', ') ?? 'those of the samples'],
  observations: ({ spec: { problem } }) => [
    'Observations',
    Object.entries(problem.observations?.values ?? {})
      .map(
        ([name, values]) =>
          `${name}: ${abridged(values.map((value, row) => `${value ?? NO_VALUE} at ${problem.observations?.times[row]}`))}`,
      )
      .join('; ') || 'none',
  ],
  logTime: ({ spec }) => ['Spacing of samples', spec.problem.logTime ? 'logarithmic' : 'even'],
  store: ({ spec }) => ['Stored variables', spec.problem.store?.toSorted().join(', ') ?? 'all'],
};

const GROUPS: Record<SetUpDifference['group'], (run: Run) => Iterable<Fact>> = {
  Solver: ({ result, spec }) => [
    ['Scheme', schemeLabel(result.scheme)],
    ...Object.entries(result.settings).map(([name, value]): Fact => [settingName(name), value]),
    [
      'Timed solves',
      result.timedOnce ? 'one' : spec.repeat === undefined ? 'automatic' : `at least ${spec.repeat}`,
    ],
    ['Engine version', result.engine],
  ],
  Parameter: ({ result }) => Object.entries(result.parameters),
  Problem: (run) => [
    ...Object.values(PROBLEM_FACTS).flatMap((factOf) => (factOf ? [factOf(run)] : [])),
    ['Reference', run.referenceKey === undefined ? 'none' : 'computed'],
  ],
  Model: ({ spec }) => modelLines(spec.problem.model),
};

/** Six digits, or as many more as tell the values apart. */
function written(values: unknown[]): string[] {
  const distinct = new Set(values.map(String)).size;
  for (let digits = 6; ; digits++) {
    const texts = values.map((value) =>
      String(typeof value === 'number' ? Number(value.toPrecision(digits)) : (value ?? NO_VALUE)),
    );
    if (new Set(texts).size === distinct || digits === 17) return texts;
  }
}

export function setUpDifferences(runs: Run[]): SetUpDifference[] {
  return (Object.keys(GROUPS) as SetUpDifference['group'][]).flatMap((group) => {
    const facts = runs.map((run) => new Map(GROUPS[group](run)));
    return [...new Set(facts.flatMap((fact) => [...fact.keys()]))]
      .map((name) => ({ group, name, values: written(facts.map((fact) => fact.get(name))) }))
      .filter(({ values }) => new Set(values.map((value) => value.replaceAll(' ', ''))).size > 1);
  });
}
