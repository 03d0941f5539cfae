/** In what runs differ, apart from their results. */
import { schemeLabel } from '../model/scheme.js';
import { NO_VALUE } from './format.js';
import type { MeasuredRun } from './measured-run.js';

export interface SetUpDifference {
  group: 'Solver' | 'Parameter' | 'Problem' | 'Model';
  name: string;
  /** One for each run. */
  values: string[];
}

type Run = Pick<MeasuredRun, 'spec' | 'result'>;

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

const GROUPS: Record<SetUpDifference['group'], (run: Run) => Iterable<[string, unknown]>> = {
  Solver: ({ result }) => [['scheme', schemeLabel(result.scheme)], ...Object.entries(result.settings)],
  Parameter: ({ result }) => Object.entries(result.parameters),
  Problem: ({ result, spec }) => [
    ['time span', `${result.tStart} to ${result.tEnd}`],
    ['fast variables', spec.problem.fast?.join(', ') ?? 'as in the model'],
    ['samples', spec.problem.samples ?? 'default'],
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
