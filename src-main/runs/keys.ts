/**
 * A run is identified by its key and the engine's version. Project files name their results by key, so a key must
 * never change: leave a new field of a problem or a new setting unset where it has its former meaning.
 */
import { createHash } from 'node:crypto';
import type { Observations, Problem, RunSpec } from '../../src-worker/base/types.js';

/** Equal for equal runs. `repeat` is part of it, since it changes the reported time. */
export function runKey({ problem, scheme, settings = {}, repeat = 1 }: RunSpec): string {
  return hash(['run', describeProblem(problem), scheme, sortedEntries(settings), repeat]);
}

/** The work-precision curve through a run. */
export function curveKey(spec: RunSpec): string {
  return hash(['curve', runKey(spec)]);
}

export function referenceKey(problem: Problem): string {
  return hash(['reference', describeProblem(problem)]);
}

// The runs of a sweep share their model, whose text may be long.
let lastModel = { text: '', digest: hash('') };

const digests = new WeakMap<Observations, string>();

function digestOf(observations: Observations): string {
  const digest = digests.get(observations) ?? hash([observations.times, sortedEntries(observations.values)]);
  digests.set(observations, digest);
  return digest;
}

function describeProblem({ model, parameters = {}, initial = {}, observations, ...rest }: Problem): unknown {
  if (model !== lastModel.text) lastModel = { text: model, digest: hash(model) };
  const starts = sortedEntries(initial);
  return [
    lastModel.digest,
    sortedEntries({ ...rest, observations: observations && digestOf(observations) }),
    sortedEntries(parameters),
    ...(starts.length ? [starts] : []),
  ];
}

function sortedEntries(record: object): [string, unknown][] {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function hash(description: unknown): string {
  const text = JSON.stringify(description);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}
