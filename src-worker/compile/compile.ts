import type { Assignment } from '../model/graph.js';
import { FunctionWriter, type Arrays } from './function-writer.js';
import { fuseLoops } from './fusion.js';
import { TYPE, callFunction, doWhile, i32, instantiate } from './wasm.js';
import type { Workspace } from './workspace.js';

/** Compiled assignments. It reads and writes fixed places in its workspace, and allocates nothing. */
export type Kernel = () => void;

/** The optimiser's time grows faster than a function's length, so long programs are cut at this many values. */
const FUNCTION_LENGTH = 3000;

/** Compiles a program to WebAssembly, to run `times` times in each call. */
export function compile(program: Assignment[], workspace: Workspace, arrays: Arrays, times = 1): Kernel {
  const parts = [new FunctionWriter(workspace, arrays)];
  let limit = FUNCTION_LENGTH;
  for (const group of fuseLoops(program)) {
    const isFull = parts[parts.length - 1].locals.length > limit;
    if (isFull) parts.push(new FunctionWriter(workspace, arrays));
    const part = parts[parts.length - 1];
    part.write(group);
    // A new part computes again what it shares with earlier ones; growing with that keeps the total linear.
    if (isFull) limit = Math.max(FUNCTION_LENGTH, 2 * part.locals.length);
  }
  const main = parts.length === 1 ? parts.splice(0)[0] : new FunctionWriter(workspace, arrays);
  const once = [main.body, parts.map((_, index) => callFunction(index))];
  const round = main.newLocal(TYPE.i32);
  const body = times === 1 ? once : doWhile([once, i32.increase(round, 1)], i32.isBelow(round, times));
  return instantiate([...parts, { locals: main.locals, body }], workspace.memory);
}

/**
 * The one place from which kernels are called. V8 specialises a call site that has seen a single function, so
 * with a site for each kernel a thread's first run would be faster than its later ones.
 */
export function invoke(kernel: Kernel): void {
  kernel();
}
