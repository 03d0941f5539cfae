/** The part of the WebAssembly binary format (core specification 2.0, chapter 5) that kernels need. */
import { LIBRARY_FUNCTIONS, type LibraryFunction } from '../system/operations.js';

/** Bytes, nested at will. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof TYPE)[keyof typeof TYPE];

export interface WasmFunction {
  locals: ValueType[];
  body: Code;
}

export const PAGE_BYTES = 65536;
/** Keeps every address a positive 32-bit integer. */
export const MAX_PAGES = 32767;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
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

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) flatten(part, bytes);
  return bytes;
}

const vector = (items: Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => vector(flatten(code));
const text = (ascii: string): Code => vector([...ascii].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: Code[]): Code => [id, sized(vector(items))];

/** V8 reuses the machine code of a module with the same bytes while that lives, as when a model is compiled again for another scheme. */
const recentModules: WebAssembly.Module[] = [];
/** The kernels of about two schemes. */
const MAX_RECENT_MODULES = 64;

/** Compiles functions without arguments or results, and returns the last. They are numbered after `called`. */
export function instantiate(
  called: (() => void)[],
  functions: WasmFunction[],
  memory: WebAssembly.Memory,
): () => void {
  // A function's type number is its number of arguments.
  const types = [0, 1, 2].map((arity) => [
    0x60,
    vector(Array(arity).fill(TYPE.f64)),
    vector(arity ? [TYPE.f64] : []),
  ]);
  const imports = LIBRARY_NAMES.map((name): Code => [
    text('host'),
    text(name),
    0,
    LIBRARY_FUNCTIONS[name].length,
  ]);
  const sharedMemory = [text('host'), text('memory'), 2, 3, 1, unsigned(MAX_PAGES)];
  const bodies = functions.map(({ locals, body }) =>
    sized([vector(locals.map((type) => [1, type])), body, END]),
  );
  const bytes = flatten([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, types),
    section(2, [
      ...imports,
      ...called.map((_, index) => [text('called'), text(`${index}`), 0, 0]),
      sharedMemory,
    ]),
    section(
      3,
      functions.map(() => 0),
    ),
    section(7, [[text('run'), 0, unsigned(LIBRARY_NAMES.length + called.length + functions.length - 1)]]),
    section(10, bodies),
  ]);
  const module = new WebAssembly.Module(Uint8Array.from(bytes));
  if (recentModules.push(module) > MAX_RECENT_MODULES) recentModules.shift();
  return new WebAssembly.Instance(module, {
    host: { ...LIBRARY_FUNCTIONS, memory },
    called: Object.fromEntries(called.entries()),
  }).exports.run as () => void;
}
