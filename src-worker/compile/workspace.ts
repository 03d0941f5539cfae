import { InputError } from '../base/input-error.js';
import { MOST_PAGES, PAGE_BYTES } from './wasm.js';

const ALIGNMENT = 16;

// One memory serves a thread, since each reserves gigabytes of address space. It is shared with nobody:
// `shared` only keeps earlier views valid when it grows.
let memory: WebAssembly.Memory | undefined;
let used = 0;

/** The memory in which kernels and solvers meet. */
export class Workspace {
  readonly memory = (memory ??= new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true }));

  private constructor() {}

  /** Lends a workspace. Its arrays and kernels are void once `use` has returned. */
  static lend<T>(use: (workspace: Workspace) => T): T {
    const before = used;
    try {
      return use(new Workspace());
    } finally {
      used = before;
    }
  }

  numbers(length: number): Float64Array {
    const start = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, start, length).fill(0);
  }

  /** Stores a table, and returns its address. */
  table(values: Int32Array | Float64Array): number {
    const start = this.reserve(values.byteLength);
    new Uint8Array(this.memory.buffer, start).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return start;
  }

  private reserve(bytes: number): number {
    const start = used;
    const end = start + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    if (end > MOST_PAGES * PAGE_BYTES) {
      throw new InputError('The model needs more than 2 GiB of working memory. Make its families smaller.');
    }
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    used = end;
    return start;
  }
}
