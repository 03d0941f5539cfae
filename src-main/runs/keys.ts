import { createHash } from 'node:crypto';
import type { Problem, RunSpec } from '../../src-worker/run/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';

/** Equal for equal runs. `repeat` is part of it, since it changes the reported time. */
export function runKey({ problem, scheme, settings = {}, repeat = 1 }: RunSpec): string {
  return hash(['run', describeProblem(problem), scheme, sortedEntries(settings), repeat]);
}

export function referenceKey(problem: Problem): string {
  return hash(['reference', describeProblem(problem)]);
}

// The runs of a sweep share their model, whose text may be long.
let lastModel = { text: '', digest: hash('') };

function describeProblem({ model, parameters = {}, ...rest }: Problem): unknown {
  if (model !== lastModel.text) lastModel = { text: model, digest: hash(model) };
  return [lastModel.digest, sortedEntries(rest), sortedEntries(parameters)];
}

function sortedEntries(record: object): [string, unknown][] {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function hash(description: unknown): string {
  const text = JSON.stringify([ENGINE_VERSION, description]);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}
