import type { Assignment, Node } from '../system/graph.js';
import { FunctionWriter, type Arrays } from './function-writer.js';
import { fuseLoops } from './fusion.js';
import { TYPE, callFunction, doWhile, i32, instantiate } from './wasm.js';
import type { Workspace } from './workspace.js';

/** Compiled assignments. It reads and writes fixed places in its workspace, and allocates nothing. */
export type Kernel = () => void;

/** A program, the call of another kernel, or a way out. A program reads afresh what earlier stages wrote. */
export type Stage = Assignment[] | Kernel | { stopUnless: Node };

/** The optimiser's time grows faster than a function's length, so long programs are cut at this many values. */
const FUNCTION_LENGTH = 3000;

/** Compiles stages to WebAssembly, to run `times` times in each call. */
export function compile(stages: Stage[], workspace: Workspace, arrays: Arrays, times = 1): Kernel {
  const called = [...new Set(stages.filter((stage) => typeof stage === 'function'))];
  const main = new FunctionWriter(workspace, arrays);
  const parts: FunctionWriter[] = [];

  function writeProgram(program: Assignment[]): void {
    let [part, limit] = [main, FUNCTION_LENGTH];
    for (const group of fuseLoops(program)) {
      const isFull = part.locals.length > limit;
      if (isFull) {
        main.call(callFunction(called.length + parts.length));
        parts.push((part = new FunctionWriter(workspace, arrays)));
      }
      part.write(group);
      // A new part computes again what it shares with earlier ones; growing with that keeps the total linear.
      if (isFull) limit = Math.max(FUNCTION_LENGTH, 2 * part.locals.length);
    }
  }

  for (const stage of stages) {
    main.beginStage();
    if (typeof stage === 'function') main.call(callFunction(called.indexOf(stage)));
    else if ('stopUnless' in stage) main.stopUnless(stage.stopUnless);
    else writeProgram(stage);
  }
  workspace.kernelCount++;
  const round = main.newLocal(TYPE.i32);
  const body =
    times === 1
      ? main.body.code
      : doWhile([main.body.code, i32.increase(round, 1)], i32.isBelow(round, times));
  return instantiate(
    called,
    [...parts.map(({ locals, body }) => ({ locals, body: body.code })), { locals: main.locals, body }],
    workspace.memory,
    main.isCalling,
  );
}

/**
 * The one place from which kernels are called. V8 specialises a call site that has seen a single function, so
 * with a site for each kernel a thread's first run would be faster than its later ones.
 */
export function invoke(kernel: Kernel): void {
  kernel();
}
