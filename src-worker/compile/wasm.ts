/** The part of the WebAssembly binary format (core specification 2.0, chapter 5) that kernels need. */
import { LIBRARY_FUNCTIONS, type LibraryFunction } from '../system/operations.js';

/** Bytes, nested at will. */
export type Code = number | Uint8Array | readonly Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof TYPE)[keyof typeof TYPE];

export interface WasmFunction {
  locals: ValueType[];
  body: Code;
}

export const PAGE_BYTES = 65536;
/** Keeps every address a positive 32-bit integer. */
export const MAX_PAGES = 32767;

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

const NO_RESULT = 0x40;
const END = 0x0b;
const LIBRARY_NAMES = Object.keys(LIBRARY_FUNCTIONS) as LibraryFunction[];

export const getLocal = (local: number): Code => [0x20, unsigned(local)];
export const setLocal = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const callLibrary = (name: LibraryFunction): Code => [0x10, LIBRARY_NAMES.indexOf(name)];
export const callFunction = (index: number): Code => [0x10, unsigned(LIBRARY_NAMES.length + index)];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  load: (address: Code, offset: number): Code => [address, 0x28, 2, unsigned(offset)],
  increase: (local: number, by: number): Code => setLocal(local, [getLocal(local), i32.constant(by), 0x6a]),
  isBelow: (local: number, bound: number): Code => [getLocal(local), i32.constant(bound), 0x48],
  isAtLeast: (local: number, bound: number): Code => [getLocal(local), i32.constant(bound), 0x4e],
};

export const returnIf = (condition: Code): Code => [condition, 0x04, NO_RESULT, 0x0f, END];

export const doWhile = (body: Code, condition: Code): Code => [
  0x03,
  NO_RESULT,
  body,
  condition,
  0x0d,
  0,
  END,
];
export const whileDo = (condition: Code, body: Code): Code => [
  [condition, 0x04, NO_RESULT],
  doWhile(body, condition),
  END,
];

/** Code that is flattened as it comes, since nested arrays take a hundred times the memory. */
export class Bytes {
  private buffer = new Uint8Array(64);
  private length = 0;

  get code(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  push(code: Code): this {
    if (typeof code === 'number') {
      if (this.length === this.buffer.length) this.reserve(1);
      this.buffer[this.length++] = code;
    } else if (code instanceof Uint8Array) {
      this.reserve(code.length);
      this.buffer.set(code, this.length);
      this.length += code.length;
    } else for (let at = 0; at < code.length; at++) this.push(code[at]);
    return this;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = new Uint8Array(4 * this.length + more);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

const flatten = (code: Code): Uint8Array<ArrayBuffer> => new Bytes().push(code).code;
const vector = (items: Code[] | Uint8Array): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => vector(flatten(code));
const text = (ascii: string): Code => vector([...ascii].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: Code[]): Code => [id, sized(vector(items))];

/** The start of a module, with its types. A function's type number is its number of arguments. */
const HEADER = flatten([
  [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  section(
    1,
    [0, 1, 2].map((arity) => [0x60, vector(Array(arity).fill(TYPE.f64)), vector(arity ? [TYPE.f64] : [])]),
  ),
]);
const arityOf = (name: LibraryFunction): number => LIBRARY_FUNCTIONS[name].length;
const LIBRARY_IMPORTS = LIBRARY_NAMES.map((name) => flatten([text('host'), text(name), 0, arityOf(name)]));

let library: WebAssembly.Exports | undefined;

/** The library behind functions of WebAssembly. V8 compiles a bridge to JavaScript for each module that imports from it. */
function bridgeLibrary(): WebAssembly.Exports {
  const bytes = flatten([
    HEADER,
    section(2, LIBRARY_IMPORTS),
    section(3, LIBRARY_NAMES.map(arityOf)),
    section(
      7,
      LIBRARY_NAMES.map((name, index) => [text(name), 0, LIBRARY_NAMES.length + index]),
    ),
    section(
      10,
      LIBRARY_NAMES.map((name) =>
        sized([0, [0, 1].slice(0, arityOf(name)).map(getLocal), callLibrary(name), END]),
      ),
    ),
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: LIBRARY_FUNCTIONS }).exports;
}

/** Runs of equal types, each with its length. */
function declare(locals: ValueType[]): Code {
  const runs: Code[] = [];
  for (let from = 0, to = 1; from < locals.length; to++) {
    if (locals[to] === locals[from]) continue;
    runs.push([unsigned(to - from), locals[from]]);
    from = to;
  }
  return vector(runs);
}

/** V8 reuses the machine code of a module with the same bytes while that lives, as when a model is compiled again for another scheme. */
const recentModules: WebAssembly.Module[] = [];
/** The kernels of about two schemes. */
const MAX_RECENT_MODULES = 64;

/**
 * Compiles functions without arguments or results, and returns the last. They are numbered after `called`. If nothing
 * `isCalling`, the library is left out: V8 takes longer over its imports than over a small kernel.
 */
export function instantiate(
  called: (() => void)[],
  functions: WasmFunction[],
  memory: WebAssembly.Memory,
  isCalling = false,
): () => void {
  const imports = isCalling ? LIBRARY_IMPORTS : [];
  const sharedMemory = [text('host'), text('memory'), 2, 3, 1, unsigned(MAX_PAGES)];
  const bodies = functions.map(({ locals, body }) => sized([declare(locals), body, END]));
  const bytes = flatten([
    HEADER,
    section(2, [
      ...imports,
      ...called.map((_, index) => [text('called'), text(`${index}`), 0, 0]),
      sharedMemory,
    ]),
    section(
      3,
      functions.map(() => 0),
    ),
    section(7, [[text('run'), 0, unsigned(imports.length + called.length + functions.length - 1)]]),
    section(10, bodies),
  ]);
  const module = new WebAssembly.Module(bytes);
  if (recentModules.push(module) > MAX_RECENT_MODULES) recentModules.shift();
  return new WebAssembly.Instance(module, {
    host: { ...(isCalling && (library ??= bridgeLibrary())), memory },
    called: Object.fromEntries(called.entries()),
  }).exports.run as () => void;
}
