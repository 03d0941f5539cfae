import { measureError } from '../../src-worker/run/errors.js';
import { MAX_REPEATED_RUNS } from '../../src-worker/analysis/sweep.js';
import type { ReferenceResult, RunResult, RunSpec } from '../../src-worker/base/types.js';
import type { Task } from '../../src-worker/worker.js';
import { emptyResult, isEmptyResult } from './empty-result.js';
import { isRepeatable, type Claim, type TaskQueue } from './task-queue.js';
import type { CurveRecord, Job, JobListener, PlannedRun, ReferenceRecord, RunRecord } from './types.js';

/** Claims the runs of a plan and their references, and measures each error once both are known. */
export function runJob(runs: PlannedRun[], queue: TaskQueue, listener: JobListener): Job {
  const claims: Claim[] = [];
  const pendingReferences = new Map<string, Promise<ReferenceRecord>>();
  const endedReferences = new Set<string>();
  const curves: CurveRecord[] = [];
  let isCancelled = false;

  function compute(key: string, task: Task): Promise<RunResult> {
    const claim = queue.claim(key, task, runs.length > MAX_REPEATED_RUNS);
    claims.push(claim);
    return claim.result;
  }

  async function computeReference(
    key: string,
    { problem, maxTracePoints }: RunSpec,
  ): Promise<ReferenceRecord> {
    const reference = {
      key,
      result: (await compute(key, { kind: 'reference', problem, maxTracePoints })) as ReferenceResult,
    };
    endedReferences.add(key);
    listener.onReference?.(reference);
    return reference;
  }

  function announce(record: RunRecord): RunRecord {
    listener.onRecord?.(record);
    return record;
  }

  async function withCurve(record: RunRecord, reference: ReferenceResult): Promise<RunRecord> {
    const { curveKey: key, spec, result: run } = record;
    if (!key) return record;
    const task: Task = { kind: 'curve', spec, run, reference };
    // Without its run, a curve would be stored as that of a scheme that fails.
    const isBegun = isRepeatable(run) && !isCancelled;
    const curve: CurveRecord = {
      key,
      result: isBegun ? await compute(key, task) : emptyResult(task, run.failure),
    };
    curves.push(curve);
    listener.onCurve?.(curve);
    return { ...record, curve: curve.result.curve };
  }

  async function computeRun(run: PlannedRun): Promise<RunRecord> {
    const { key, spec, referenceKey } = run;
    // The reference goes first: it is usually the longest task, and every error waits for it.
    if (referenceKey && !pendingReferences.has(referenceKey)) {
      pendingReferences.set(referenceKey, computeReference(referenceKey, spec));
    }
    const result = await compute(key, { kind: 'run', spec });
    const unmeasured = { ...run, result };
    if (!referenceKey || isEmptyResult(result)) return announce(unmeasured);

    const mustWait = !endedReferences.has(referenceKey);
    if (mustWait) announce(unmeasured);
    const reference = (await pendingReferences.get(referenceKey))?.result;
    if (reference?.status === 'ok')
      return withCurve(announce({ ...unmeasured, error: measureError(result, reference) }), reference);
    return mustWait ? unmeasured : announce(unmeasured);
  }

  const pendingRecords = Promise.all(runs.map(computeRun));
  const done = Promise.all([pendingRecords, Promise.all(pendingReferences.values())]).then(
    ([records, references]) => ({ records, references, curves }),
  );
  function cancel(): void {
    isCancelled = true;
    for (const claim of claims) claim.release();
  }
  return { done, cancel };
}
