import { InputError } from '../base/input-error.js';
import type { Parametric } from '../system/parametric.js';
import { MAX_PAGES, PAGE_BYTES } from './wasm.js';

/** That of a pair of doubles. */
const ALIGNMENT = 16;

interface MemoryBlock {
  start: number;
  end: number;
}

// One memory serves a thread, since each reserves gigabytes of address space. It is shared with nobody:
// `shared` only keeps earlier views valid when it grows.
let memory: WebAssembly.Memory | undefined;
/** The whole pages that workspaces hold, by address. */
let taken: MemoryBlock[] = [];

function takeFirstFit(bytes: number): MemoryBlock {
  const length = Math.max(1, Math.ceil(bytes / PAGE_BYTES)) * PAGE_BYTES;
  let [start, position] = [0, 0];
  while (position < taken.length && taken[position].start - start < length) start = taken[position++].end;
  if (start + length > MAX_PAGES * PAGE_BYTES)
    throw new InputError('The model needs more than 2 GiB of working memory. Make its families smaller.');
  taken.splice(position, 0, { start, end: start + length });
  return taken[position];
}

/** A part of the memory in which kernels and solvers meet. */
export class Workspace {
  readonly memory = (memory ??= new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true }));
  bytes = 0;
  /** How many kernels have been compiled for it. */
  kernelCount = 0;
  private readonly blocks = new Set<MemoryBlock>();
  private room: MemoryBlock | undefined;
  private readonly scratch: Float64Array[] = [];
  private readonly constants = new Map<Parametric, Float64Array>();

  /** Lends a workspace. Its arrays and kernels are void once `use` has returned. */
  static lend<T>(use: (workspace: Workspace) => T): T {
    const workspace = new Workspace();
    try {
      return use(workspace);
    } finally {
      workspace.release();
    }
  }

  release(): void {
    taken = taken.filter((block) => !this.blocks.has(block));
  }

  /** Scratch, which is zero at the start of each solve. */
  numbers(length: number): Float64Array {
    const array = this.allocate(length).fill(0);
    this.scratch.push(array);
    return array;
  }

  /** Stores a table, and returns its address. */
  table(values: Int32Array | Float64Array): number {
    const start = this.reserve(values.byteLength);
    new Uint8Array(this.memory.buffer, start).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return start;
  }

  /** Where kernels read a constant that follows the parameters. */
  addressOf(constant: Parametric): number {
    let array = this.constants.get(constant);
    if (!array) {
      array = this.allocate(typeof constant.current === 'number' ? 1 : constant.current.length);
      this.constants.set(constant, array);
      write(constant, array);
    }
    return array.byteOffset;
  }

  /** Makes it as if it had just been built, at the parameters' present values. */
  reset(): void {
    for (const array of this.scratch) array.fill(0);
    for (const [constant, array] of this.constants) write(constant, array);
  }

  private allocate(length: number): Float64Array {
    const start = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, start, length);
  }

  private reserve(wanted: number): number {
    const bytes = Math.ceil(wanted / ALIGNMENT) * ALIGNMENT;
    if (!this.room || this.room.start + bytes > this.room.end) {
      const block = takeFirstFit(bytes);
      this.blocks.add(block);
      this.bytes += block.end - block.start;
      const missing = block.end - this.memory.buffer.byteLength;
      if (missing > 0) this.memory.grow(missing / PAGE_BYTES);
      this.room = { ...block };
    }
    this.room.start += bytes;
    return this.room.start - bytes;
  }
}

function write({ current }: Parametric, array: Float64Array): void {
  if (typeof current === 'number') array[0] = current;
  else array.set(current);
}
