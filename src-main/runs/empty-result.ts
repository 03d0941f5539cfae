import type { Diagnostic, ReferenceResult, RunResult, RunSpec } from '../../src-worker/base/types.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';
import type { Task } from '../../src-worker/worker.js';

/**
 * Stands for a task from which the engine returned nothing: failed if a failure is given, else cancelled.
 * It has no samples and an empty time span.
 */
export function emptyResult(task: Task, failure?: Diagnostic): RunResult | ReferenceResult {
  const spec: RunSpec =
    task.kind !== 'reference' ? task.spec : { problem: task.problem, scheme: 'reference' };
  const none = new Float64Array(0);
  const result: RunResult = {
    status: failure ? 'failed' : 'cancelled',
    engine: ENGINE_VERSION,
    scheme: spec.scheme,
    settings: spec.settings ?? {},
    parameters: spec.problem.parameters ?? {},
    tStart: 0,
    tEnd: 0,
    slow: [],
    final: {},
    cost: { seconds: 0, steps: 0, microSolves: 0, fEvals: 0, gEvals: 0, jacobians: 0, factorizations: 0 },
    warnings: [],
    // A failure is shown as prose, so the line of the model that an error quotes below itself is left off.
    failure: failure && { ...failure, cause: failure.cause.split('\n')[0] },
    series: {
      times: none,
      columns: [],
      cost: { times: none, seconds: none, microSolves: none, evaluations: none },
    },
  };
  return task.kind !== 'reference' ? result : { ...result, uncertainty: Infinity, uncertaintyOverTime: none };
}

export function isEmptyResult(result: RunResult): boolean {
  return result.tStart === result.tEnd;
}
