import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { solve } from '../../src-worker/run/solve.js';
import paper from '../reference/paper.json';
import { exampleText } from '../language/evaluate.js';

export const run = (problem, scheme, settings = {}) =>
  solve({ problem: typeof problem === 'string' ? { model: problem } : problem, scheme, settings });

export function soundRun(problem, scheme, settings = {}) {
  const result = run(problem, scheme, settings);
  expect([result.failure, ...result.warnings].filter(Boolean)).toEqual([]);
  return result;
}

export const distance = (result, exact) =>
  Math.hypot(...result.slow.map((name, i) => result.final[name] - exact[i]));

export const exampleProblem = (name, eps, tEnd) => ({ model: exampleText(name), parameters: { eps }, tEnd });

/** Exact final states of the examples, from order-12 extrapolation in 80-bit arithmetic. */
export const PAPER_CASES = paper.map((entry) => ({
  ...entry,
  problem: exampleProblem(entry.model, entry.eps, entry.tEnd),
}));

export const paperCase = (model, eps) =>
  PAPER_CASES.find((entry) => entry.model === model && entry.eps === eps);

/** The order shown by errors at values that halve from one to the next. */
export const orderOf = (errors) => Math.log2(errors[0] / errors.at(-1)) / (errors.length - 1);

export const columnOf = (result, name) => result.series.columns.find((column) => column.name === name);

export const caseText = (name) => readFileSync(new URL(`../cases/${name}.mgt`, import.meta.url), 'utf8');
