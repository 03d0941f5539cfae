/** The instructions for each operation, on one number and on a pair of numbers (SIMD). */
import type { LibraryFunction, Operation } from '../system/operations.js';
import { TYPE, callLibrary, unsigned, type Code, type ValueType } from './wasm.js';

/** A place in memory, and the distance in bytes to the next member's. */
export interface Address {
  pointer: Code;
  offset: number;
  stride: number;
}

export interface InstructionSet {
  type: ValueType;
  /** Members handled at once. */
  width: number;
  /** Makes one number an operand. */
  spread(number: Code): Code;
  load(address: Address): Code;
  /** May repeat the value, which must therefore be a local. */
  store(address: Address, value: Code): Code;
  apply(op: Operation, args: Code[]): Code;
}

const oneNumber = new Float64Array(1);
const itsBytes = new Uint8Array(oneNumber.buffer);

export function numberCode(value: number): Code {
  oneNumber[0] = value;
  return [0x44, itsBytes.slice()];
}

export const isZero = (number: Code): Code => [number, numberCode(0), 0x61];

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
export const laneOf = (pair: Code, lane: number): Code => [pair, simd(33), lane];
const memoryArgument = (offset: number): Code => [3, unsigned(offset)];

const OPCODES: Partial<Record<Operation, [single: number, pair: number]>> = {
  magnitude: [0x99, 236],
  neg: [0x9a, 237],
  floor: [0x9c, 117],
  sqrt: [0x9f, 239],
  add: [0xa0, 240],
  sub: [0xa1, 241],
  mul: [0xa2, 242],
  div: [0xa3, 243],
  larger: [0xa5, 245],
};

export const hasPairForm = (op: Operation): boolean => op in OPCODES || op === 'step' || op === 'select';

export const SINGLE: InstructionSet = {
  type: TYPE.f64,
  width: 1,
  spread: (number) => number,
  load: ({ pointer, offset }) => [pointer, 0x2b, memoryArgument(offset)],
  store: ({ pointer, offset }, value) => [pointer, value, 0x39, memoryArgument(offset)],
  apply(op, args) {
    const opcodes = OPCODES[op];
    if (opcodes) return [args, opcodes[0]];
    const [atLeast, differs, toNumber, select] = [0x66, 0x62, 0xb8, 0x1b];
    if (op === 'step') return [args, numberCode(0), atLeast, toNumber];
    if (op === 'select') return [args[1], args[2], args[0], numberCode(0), differs, select];
    return [args, callLibrary(op as LibraryFunction)];
  },
};

const [LOAD, LOAD_BOTH, LOAD_FIRST, LOAD_LANE, STORE, STORE_LANE] = [0, 10, 93, 87, 11, 91].map(simd);

export const PAIR: InstructionSet = {
  type: TYPE.v128,
  width: 2,
  spread: (number) => [number, simd(20)],
  load({ pointer, offset, stride }) {
    if (stride === 0 || stride === 8)
      return [pointer, stride === 0 ? LOAD_BOTH : LOAD, memoryArgument(offset)];
    return [
      pointer,
      pointer,
      LOAD_FIRST,
      memoryArgument(offset),
      LOAD_LANE,
      memoryArgument(offset + stride),
      1,
    ];
  },
  store({ pointer, offset, stride }, value) {
    if (stride === 8) return [pointer, value, STORE, memoryArgument(offset)];
    return [0, 1].map((lane) => [pointer, value, STORE_LANE, memoryArgument(offset + lane * stride), lane]);
  },
  apply(op, args) {
    const opcodes = OPCODES[op];
    if (opcodes && op !== 'larger') return [args, simd(opcodes[1])];
    const [atLeast, differs, and, or, select, unlessSmaller] = [76, 72, 78, 80, 82, 247].map(simd);
    const [zero, one] = [0, 1].map((value) => PAIR.spread(numberCode(value)));
    if (op === 'step') return [args, zero, atLeast, one, and];
    if (op === 'select') return [args[1], args[2], args[0], zero, differs, select];
    // x86 has no maximum that passes on a NaN from either side, and V8's stand-in takes eight instructions.
    return [args, unlessSmaller, args[1], args[1], differs, or];
  },
};
