/**
 * A sparse LDU factorisation with pivots on the diagonal, as short loops over tables of addresses. Its code does not
 * grow with the matrix. Complex matrices with one pattern are factored together, two in each instruction.
 */
import type { Kernel } from '../compile/compile.js';
import type { Arrays } from '../compile/function-writer.js';
import { PAIR, SINGLE, numberCode, type Address, type InstructionSet } from '../compile/instructions.js';
import { TYPE, doWhile, getLocal, i32, instantiate, setLocal, whileDo } from '../compile/wasm.js';
import type { Code, ValueType } from '../compile/wasm.js';
import type { Workspace } from '../compile/workspace.js';
import { JACOBIAN, type Pattern } from '../system/jacobian.js';
import type { Operation } from '../system/operations.js';
import { CANCELLATION_WEIGHT, CORRECTION, FACTORS, GROWTH, RESIDUAL } from './block-programs.js';
import { structureOf } from './structure.js';

/** Each takes 12 bytes of table. */
const MAX_UPDATES = 2e6;
/** Rough nanoseconds for a row of a table, with real numbers. Two complex matrices take twice as long. */
const ROW_WORK = 0.8;

/** Places in the factors: the pivot of row i is at i, and the other entries follow. */
interface Fill {
  count: number;
  /** The place of each of the matrix's entries. */
  entries: Int32Array;
  /** In the order of elimination: the later rows that each row meets, with their places in L. Those in U are one on. */
  steps: { row: number; others: number[]; first: number }[];
  placeOf(row: number, column: number): number;
  /** Which places are not zero by structure, at first and then as elimination fills them. */
  isFilled: Uint8Array;
}

function fillOf(pattern: Pattern): Fill | undefined {
  const { size, rowStart, columns } = pattern;
  const { order } = structureOf(pattern);
  const stepOf = new Int32Array(size);
  order.forEach((row, step) => (stepOf[row] = step));
  const later = Array.from({ length: size }, () => new Map<number, number>());
  const link = (a: number, b: number): unknown =>
    a !== b && (stepOf[a] < stepOf[b] ? later[a].set(b, 0) : later[b].set(a, 0));
  const eachEntry = (visit: (row: number, column: number, at: number) => void): void => {
    for (let row = 0; row < size; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) visit(row, columns[at], at);
  };
  eachEntry(link);
  const steps: Fill['steps'] = [];
  let [count, updates] = [size, 0];
  for (const row of order) {
    const others = [...later[row].keys()].sort((a, b) => stepOf[a] - stepOf[b]);
    if ((updates += others.length ** 2) > MAX_UPDATES) return undefined;
    steps.push({ row, others, first: count });
    for (const other of others) {
      // The next of them to be eliminated passes the links on in its turn.
      link(others[0], other);
      later[row].set(other, count);
      count += 2;
    }
  }
  const placeOf = (row: number, column: number): number =>
    row === column ? row : (later[column].get(row) ?? (later[row].get(column) as number) + 1);
  const [entries, isFilled] = [new Int32Array(columns.length), new Uint8Array(count)];
  eachEntry((row, column, at) => (isFilled[(entries[at] = placeOf(row, column))] = 1));
  return { count, entries, steps, placeOf, isFilled };
}

type Tables = Record<
  'pivots' | 'scalings' | 'updates' | 'growths' | 'lowers' | 'forward' | 'backward',
  number[]
>;

/** What to do, as rows of places. A row of three subtracts the product of its last two from its first. */
function tablesOf({ steps, placeOf, isFilled }: Fill): Tables {
  /** For each step: its pivot and how many rows of `scalings` and `updates` are its own. */
  const pivots: number[] = [];
  const [scalings, updates, growths, lowers, forward, backward]: number[][] = [[], [], [], [], [], []];
  for (const { row, others, first } of steps) {
    const [scaled, updated] = [scalings.length, updates.length / 3];
    others.forEach((_, at) => isFilled[first + 2 * at + 1] && scalings.push(first + 2 * at + 1));
    others.forEach((below, at) => {
      const lower = first + 2 * at;
      if (!isFilled[lower]) return;
      others.forEach((right, across) => {
        const upper = first + 2 * across + 1;
        if (!isFilled[upper]) return;
        const target = placeOf(below, right);
        isFilled[target] = 1;
        updates.push(target, lower, upper);
        if (below === right) growths.push(below, lower, upper);
      });
      lowers.push(lower, row);
      forward.push(below, lower, row);
    });
    pivots.push(row, scalings.length - scaled, updates.length / 3 - updated);
  }
  for (const { row, others, first } of steps.toReversed())
    for (let at = others.length - 1; at >= 0; at--)
      if (isFilled[first + 2 * at + 1]) backward.push(row, first + 2 * at + 1, others[at]);
  return { pivots, scalings, updates, growths, lowers, forward, backward };
}

/** The locals that hold a real number, or the two parts of a complex one. */
type NumberLocals = Code[];

/** Arithmetic on one matrix or on a pair. A place holds the real parts of all matrices, and then the imaginary ones. */
class Lanes {
  constructor(
    private readonly writer: LoopWriter,
    readonly instructions: InstructionSet,
    readonly first: number,
  ) {}

  at(pointer: Code, array: Float64Array, part = 0): Address {
    return { pointer, offset: array.byteOffset + 8 * (part * this.writer.matrices + this.first), stride: 8 };
  }

  /** In an array that has `length` numbers for each part of each matrix in turn. */
  inTurn(pointer: Code, array: Float64Array, length: number, part = 0): Address {
    const stride = 8 * length * this.writer.parts.length;
    return { pointer, offset: array.byteOffset + this.first * stride + 8 * part * length, stride };
  }

  keep(code: Code): Code {
    return this.writer.keep(this.instructions.type, code);
  }

  apply(op: Operation, ...args: Code[]): Code {
    return this.keep(this.instructions.apply(op, args));
  }

  number(value: number): Code {
    return this.keep(this.instructions.spread(numberCode(value)));
  }

  read(address: Address): Code {
    return this.keep(this.instructions.load(address));
  }

  write(address: Address, value: Code): void {
    this.writer.body.push(this.instructions.store(address, value));
  }

  load(pointer: Code, array: Float64Array): NumberLocals {
    return this.writer.parts.map((part) => this.read(this.at(pointer, array, part)));
  }

  store(pointer: Code, array: Float64Array, value: NumberLocals): void {
    value.forEach((code, part) => this.write(this.at(pointer, array, part), code));
  }

  product([a, b]: NumberLocals, [c, d]: NumberLocals): NumberLocals {
    const mul = (p: Code, q: Code): Code => this.apply('mul', p, q);
    if (!b) return [mul(a, c)];
    return [this.apply('sub', mul(a, c), mul(b, d)), this.apply('add', mul(a, d), mul(b, c))];
  }

  size(value: NumberLocals): Code {
    return value.map((part) => this.apply('magnitude', part)).reduce((a, b) => this.apply('add', a, b));
  }

  /** Scaled first, so that no square overflows. */
  inverse(value: NumberLocals): NumberLocals {
    if (value.length === 1) return [this.apply('div', this.number(1), value[0])];
    const scale = this.apply('div', this.number(1), this.size(value));
    const [a, b] = value.map((part) => this.apply('mul', part, scale));
    const factor = this.apply(
      'div',
      scale,
      this.apply('add', this.apply('mul', a, a), this.apply('mul', b, b)),
    );
    return [a, this.apply('neg', b)].map((part) => this.apply('mul', part, factor));
  }
}

/** Writes one kernel of loops over tables. */
class LoopWriter {
  body: Code[] = [];
  private readonly locals: ValueType[] = [];
  private readonly lanes: Lanes[] = [];

  constructor(
    private readonly workspace: Workspace,
    readonly matrices: number,
    readonly parts: number[],
  ) {
    for (let first = 0; first < matrices; first += 2)
      this.lanes.push(new Lanes(this, first + 1 < matrices ? PAIR : SINGLE, first));
  }

  keep(type: ValueType, code: Code): Code {
    return getLocal(this.variable(type, code));
  }

  /** Stores a table whose columns are in the given units of bytes. The result visits its next rows, by default all. */
  table(rows: ArrayLike<number>, units: number[]) {
    const table = new Int32Array(rows.length);
    for (let at = 0; at < table.length; at++) table[at] = rows[at] * units[at % units.length];
    const cursor = this.variable(TYPE.i32, i32.constant(this.workspace.table(table)));
    return (visit: (row: Code[]) => void, count = i32.constant(table.length / units.length)): void => {
      const left = this.variable(TYPE.i32, count);
      const outer = this.body;
      this.body = [];
      visit(units.map((_, column) => this.keep(TYPE.i32, i32.load(getLocal(cursor), 4 * column))));
      const advance = [i32.increase(cursor, 4 * units.length), i32.increase(left, -1)];
      outer.push(whileDo(i32.isAtLeast(left, 1), [this.body, advance]));
      this.body = outer;
    };
  }

  /** Visits the bytes 0, `unit`, 2 `unit`, … of `count` places, for each unit. */
  range(count: number, units: number[], visit: (lanes: Lanes, row: Code[]) => void): void {
    const cursors = units.map(() => this.variable(TYPE.i32, i32.constant(0)));
    const outer = this.body;
    this.body = [];
    this.inLanes(visit)(cursors.map(getLocal));
    const advance = cursors.map((cursor, at) => i32.increase(cursor, units[at]));
    outer.push(doWhile([this.body, advance], i32.isBelow(cursors[0], count * units[0])));
    this.body = outer;
  }

  inLanes(visit: (lanes: Lanes, row: Code[]) => void): (row: Code[]) => void {
    return (row) => this.lanes.forEach((lanes) => visit(lanes, row));
  }

  finish(): Kernel {
    this.workspace.kernelCount++;
    return instantiate([], [{ locals: this.locals, body: this.body }], this.workspace.memory);
  }

  private variable(type: ValueType, code: Code): number {
    const local = this.locals.push(type) - 1;
    this.body.push(setLocal(local, code));
    return local;
  }
}

/** The factors' array is its own; the others are those of `blockPrograms`. */
export interface TabledLu {
  factor: Kernel;
  solve: Kernel;
  factorWork: number;
  solveWork: number;
}

/**
 * For a real matrix if `parts` is 1, and else for a `ShiftedMatrix` of that many parts on the pattern. It adds the
 * factors and the growth to `arrays`. Nothing if there is too much fill.
 */
export function tabledLu(
  workspace: Workspace,
  pattern: Pattern,
  parts: number,
  arrays: Arrays,
  first: number,
): TabledLu | undefined {
  const { size, rowStart } = pattern;
  const fill = size > 0 ? fillOf(pattern) : undefined;
  if (!fill) return undefined;
  const tables = tablesOf(fill);
  const isComplex = parts > 1;
  const matrices = isComplex ? parts / 2 : 1;
  const unit = 8 * parts;
  const factors = (arrays[FACTORS] = workspace.numbers(parts * fill.count));
  const growth = (arrays[GROWTH] = workspace.numbers(matrices));
  const [unknowns, diagonals] = [0, 1].map(() => workspace.numbers(parts * size));
  const values = arrays[JACOBIAN];
  const newWriter = (): LoopWriter => new LoopWriter(workspace, matrices, isComplex ? [0, 1] : [0]);
  const eliminate =
    (vector: Float64Array) =>
    (lanes: Lanes, [target, factor, source]: Code[]): void => {
      const product = lanes.product(lanes.load(factor, factors), lanes.load(source, vector));
      const rest = lanes.load(target, vector).map((part, at) => lanes.apply('sub', part, product[at]));
      lanes.store(target, vector, rest);
    };
  const scale = (lanes: Lanes, [target, pivot]: Code[]): void =>
    lanes.store(target, factors, lanes.product(lanes.load(target, factors), lanes.load(pivot, factors)));

  function writeFactor(writer: LoopWriter, { entries, count }: Fill): Kernel {
    const each = (
      rows: ArrayLike<number>,
      units: number[],
      visit: (lanes: Lanes, row: Code[]) => void,
    ): void => writer.table(rows, units)(writer.inLanes(visit));
    const origin = i32.constant(0);
    const addGrowth = (lanes: Lanes, term: Code, row: Code): void => {
      const total = lanes.at(row, unknowns);
      lanes.write(total, lanes.apply('add', lanes.read(total), term));
    };
    writer.range(count, [unit], (lanes, [place]) =>
      lanes.store(
        place,
        factors,
        writer.parts.map(() => lanes.number(0)),
      ),
    );
    // A complex matrix has one more entry in each row, which in its second part is the imaginary shift.
    const sources: number[] = [];
    for (let row = 0; row < size; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
        sources.push(entries[at], at + (isComplex ? row : 0));
    const length = values.length / parts;
    each(sources, [unit, 8], (lanes, [place, source]) =>
      lanes.write(lanes.at(place, factors), lanes.read(lanes.inTurn(source, values, length))),
    );
    if (isComplex) {
      const shifts = Array.from({ length: size }, (_, row) => [row, rowStart[row + 1] + row]).flat();
      each(shifts, [unit, 8], (lanes, [row, source]) =>
        lanes.write(lanes.at(row, factors, 1), lanes.read(lanes.inTurn(source, values, length, 1))),
      );
    }
    writer.range(size, [unit], (lanes, [row]) => {
      lanes.write(lanes.at(row, diagonals), lanes.size(lanes.load(row, factors)));
      lanes.write(lanes.at(row, unknowns), lanes.number(0));
    });
    const [scalings, updates] = [
      writer.table(tables.scalings, [unit]),
      writer.table(tables.updates, [unit, unit, unit]),
    ];
    writer.table(tables.pivots, [unit, 1, 1])(([pivot, scaled, updated]) => {
      writer.inLanes((lanes) => lanes.store(pivot, factors, lanes.inverse(lanes.load(pivot, factors))))([]);
      scalings(
        writer.inLanes((lanes, [upper]) => scale(lanes, [upper, pivot])),
        scaled,
      );
      updates(writer.inLanes(eliminate(factors)), updated);
    });
    // The growth is measured on the diagonal, as in `blockPrograms`, and that of the worst row counts.
    each(tables.growths, [unit, unit, unit], (lanes, [row, ...pair]) => {
      const [lower, upper] = pair.map((place) => lanes.size(lanes.load(place, factors)));
      addGrowth(lanes, lanes.apply('mul', lower, upper), row);
    });
    writer.inLanes((lanes) => lanes.write(lanes.at(origin, growth), lanes.number(0)))([]);
    writer.range(size, [unit], (lanes, [row]) => {
      const [diagonal, worst] = [lanes.read(lanes.at(row, diagonals)), lanes.at(origin, growth)];
      const loss = lanes.apply('mul', diagonal, lanes.size(lanes.load(row, factors)));
      const own = lanes.apply(
        'add',
        lanes.apply('div', lanes.read(lanes.at(row, unknowns)), diagonal),
        lanes.apply('mul', lanes.number(CANCELLATION_WEIGHT), loss),
      );
      lanes.write(worst, lanes.apply('larger', lanes.read(worst), own));
    });
    each(tables.lowers, [unit, unit], scale);
    return writer.finish();
  }

  function writeSolve(writer: LoopWriter): Kernel {
    const [residual, correction] = [RESIDUAL, CORRECTION].map((name) => arrays[name].subarray(first));
    const substitute = (rows: number[]): void =>
      writer.table(rows, [unit, unit, unit])(writer.inLanes(eliminate(unknowns)));
    writer.range(size, [unit, 8], (lanes, [row, slot]) =>
      lanes.store(
        row,
        unknowns,
        writer.parts.map((part) => lanes.read(lanes.inTurn(slot, residual, size, part))),
      ),
    );
    substitute(byLevel(tables.forward, size));
    writer.range(size, [unit], (lanes, [row]) =>
      lanes.store(row, unknowns, lanes.product(lanes.load(row, unknowns), lanes.load(row, factors))),
    );
    substitute(byLevel(tables.backward, size));
    writer.range(size, [unit, 8], (lanes, [row, slot]) =>
      lanes
        .load(row, unknowns)
        .forEach((code, part) => lanes.write(lanes.inTurn(slot, correction, size, part), code)),
    );
    return writer.finish();
  }

  const rowWork = ROW_WORK * (isComplex ? 2 * Math.ceil(matrices / 2) : 1);
  const solveRows = (tables.forward.length + tables.backward.length) / 3 + 2 * size;
  return {
    factor: writeFactor(newWriter(), fill),
    solve: writeSolve(newWriter()),
    solveWork: rowWork * solveRows,
    factorWork: rowWork * (tables.updates.length / 3 + 3 * solveRows),
  };
}

/** Orders rows (target, factor, source) by how early they can run, so that neighbours seldom wait for each other. */
function byLevel(rows: number[], size: number): number[] {
  const ready = new Int32Array(size);
  const levels: number[][] = [];
  for (let at = 0; at < rows.length; at += 3) {
    const level = Math.max(ready[rows[at]], ready[rows[at + 2]]);
    (levels[level] ??= []).push(rows[at], rows[at + 1], rows[at + 2]);
    ready[rows[at]] = level + 1;
  }
  return levels.flat();
}
