import { planExperiment } from '../../src-main/runs/plan.js';
import { measureError } from '../../src-worker/run/errors.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { solve } from '../../src-worker/run/solve.js';

/** The records of an experiment, computed on this thread and without the repeats that make times fair. */
export function recordsOf(experiment) {
  const references = new Map();
  return planExperiment({ ...experiment, repeat: 0 }).map((run) => {
    if (!references.has(run.referenceKey)) references.set(run.referenceKey, solveReference(run.spec.problem));
    const result = solve(run.spec);
    return { ...run, result, error: measureError(result, references.get(run.referenceKey)) };
  });
}
