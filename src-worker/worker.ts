/** The piscina entry: the only file of the engine that knows of threads. */
import { constants, getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { checkModel } from './reduce/check.js';
import { mapErrors } from './reduce/error-map.js';
import { manifoldCurves } from './reduce/manifold-curves.js';
import { nullclinesOf } from './reduce/nullclines.js';
import type {
  ErrorMap,
  ManifoldCurves,
  ManifoldView,
  ModelCheck,
  Nullclines,
  PlaneView,
} from './reduce/types.js';
import { reduceProblem } from './reduce/written/reduce-model.js';
import type { WrittenReduction } from './reduce/written/types.js';
import { InputError } from './base/input-error.js';
import { solveReference } from './analysis/reference.js';
import { traceWorkCurve, type WorkCurveRequest } from './analysis/trace-work-curve.js';
import { timedSolve } from './run/timing.js';
import type { Diagnostic, Problem, RunHooks, RunResult, RunSpec } from './base/types.js';

const { PRIORITY_BELOW_NORMAL } = constants.priority;

// Kernels must be fully optimised before their first call: a tier-up in mid-run would falsify its time.
setFlagsFromString('--no-liftoff');
setFlagsFromString('--no-wasm-lazy-compilation');

// The window goes first when all cores are busy. Only on Linux does this apply to one thread and not its process.
if (process.versions.electron && process.platform === 'linux' && getPriority() < PRIORITY_BELOW_NORMAL)
  setPriority(PRIORITY_BELOW_NORMAL);

/** Tests need no steady times, and so repeat only where they ask for it. */
const DEFAULT_REPEAT = process.env.MGT_SKIP_TIMING ? 0 : 1;

export type Task =
  | { kind: 'run'; spec: RunSpec }
  | { kind: 'reference'; problem: Problem; maxTracePoints?: number }
  | ({ kind: 'curve' } & WorkCurveRequest);

/** A task whose answer is not a run's result. */
export type Inquiry =
  | { kind: 'map'; problem: Problem; axes: ErrorMap['axes'] }
  | { kind: 'reduce'; problem: Problem; order: number }
  | { kind: 'check'; problem: Problem }
  | { kind: 'nullclines'; problem: Problem; view: PlaneView }
  | { kind: 'manifold'; problem: Problem; view: ManifoldView };

/** Quick tasks go together, since sending one takes as long as doing it. The answer has a reply for each. */
export interface Batch {
  kind: 'batch';
  tasks: Task[];
}

/** Each array is one cell of shared memory, since a thread that is solving reads no messages. */
export interface TaskMessage {
  task: Task | Inquiry | Batch;
  /** The thread sets it to 1 when it takes up the task. */
  begun: Int32Array;
  /** The pool sets it to 1 to cancel. */
  cancelled: Int32Array;
  /** The thread keeps it at the share done, from 0 to 1. */
  share: Float32Array;
}

/** A failure returns as data, because a thrown error loses its class between threads. */
export type TaskReply<
  Result = RunResult | ModelCheck | ErrorMap | ManifoldCurves | Nullclines | WrittenReduction | undefined,
> = { result: Result } | { failure: Diagnostic };

export default function runTask({ task, begun, cancelled, share }: TaskMessage): TaskReply<unknown> {
  Atomics.store(begun, 0, 1);
  const hooks: RunHooks = {
    onProgress: (done) => void (share[0] = done),
    isCancelled: () => Atomics.load(cancelled, 0) === 1,
  };
  if (task.kind !== 'batch') return perform(task, hooks);
  const { tasks } = task;
  const replies = tasks.map((own, index) => {
    share[0] = index / tasks.length;
    return hooks.isCancelled?.() ? undefined : perform(own, { isCancelled: hooks.isCancelled });
  });
  return { result: replies };
}

function perform(task: Task | Inquiry, hooks: RunHooks): TaskReply {
  try {
    if (task.kind === 'check') return { result: checkModel(task.problem, hooks) };
    if (task.kind === 'map') return { result: mapErrors(task.problem, task.axes, hooks) };
    if (task.kind === 'reduce') return { result: reduceProblem(task.problem, task.order, hooks) };
    if (task.kind === 'nullclines') return { result: nullclinesOf(task.problem, task.view) };
    if (task.kind === 'manifold') return { result: manifoldCurves(task.problem, task.view) };
    if (task.kind === 'reference')
      return { result: solveReference(task.problem, hooks, task.maxTracePoints) };
    const spec = { ...task.spec, repeat: task.spec.repeat ?? DEFAULT_REPEAT };
    return {
      result: task.kind === 'run' ? timedSolve(spec, hooks) : traceWorkCurve({ ...task, spec }, hooks),
    };
  } catch (error) {
    return { failure: diagnose(error) };
  }
}

function diagnose(error: unknown): Diagnostic {
  if (error instanceof InputError) {
    return { kind: 'settings', cause: error.message, remedy: 'Correct this and run again.' };
  }
  return {
    kind: 'internal',
    cause: `The solver stopped on an internal error (${String(error)}).`,
    remedy: 'Try another scheme, and report this with the model and its settings.',
  };
}
