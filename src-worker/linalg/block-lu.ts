import { patternOf, type Pattern } from '../system/jacobian.js';
import { SparseLu, type Determinant } from './sparse-lu.js';
import { structureOf } from './structure.js';

/** Some rows of a matrix and the same columns, with the place that each entry has in the whole. */
export function submatrixOf(
  { rowStart, columns }: Pattern,
  rows: number[],
): { pattern: Pattern; entries: Int32Array } {
  const placeOf = new Map(rows.map((row, place) => [row, place]));
  const entries: number[] = [];
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, place) => {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) if (placeOf.has(columns[at])) entries.push(at);
    starts[place + 1] = entries.length;
  });
  const own = Int32Array.from(entries, (at) => placeOf.get(columns[at]) as number);
  return { pattern: patternOf(starts, own), entries: Int32Array.from(entries) };
}

/** Rows of a matrix that are solved by themselves. */
export interface Block {
  readonly rows: number[];
  /** Takes the values of the whole matrix. False if this block is singular. */
  factor(values: Float64Array): boolean;
  /** Replaces its own rows of a right side by the solution. */
  solve(vector: Float64Array): void;
  determinant(): Determinant;
}

/** The independent blocks of the rows and columns from `first` on. */
export function blocksOf(pattern: Pattern, first = 0): Block[] {
  const trailing = Array.from({ length: pattern.size - first }, (_, row) => first + row);
  return structureOf(submatrixOf(pattern, trailing).pattern).blocks.map((own) => {
    const rows = own.map((row) => first + row);
    return rows.length > 1 ? new CoupledBlock(pattern, rows) : new SingleRow(pattern.diagonal[rows[0]], rows);
  });
}

class SingleRow implements Block {
  private pivot = NaN;

  constructor(
    private readonly entry: number,
    readonly rows: number[],
  ) {}

  factor(values: Float64Array): boolean {
    this.pivot = values[this.entry];
    return Number.isFinite(1 / this.pivot);
  }

  solve(vector: Float64Array): void {
    vector[this.rows[0]] /= this.pivot;
  }

  determinant(): Determinant {
    return { sign: Math.sign(this.pivot), logSize: Math.log(Math.abs(this.pivot)) };
  }
}

class CoupledBlock implements Block {
  private readonly entries: Int32Array;
  private readonly values: Float64Array;
  private readonly unknowns: Float64Array;
  private readonly lu: SparseLu;

  constructor(
    whole: Pattern,
    readonly rows: number[],
  ) {
    const { pattern, entries } = submatrixOf(whole, rows);
    this.entries = entries;
    this.values = new Float64Array(entries.length);
    this.unknowns = new Float64Array(rows.length);
    this.lu = new SparseLu(pattern);
  }

  factor(whole: Float64Array): boolean {
    const { values, entries } = this;
    for (let at = 0; at < values.length; at++) values[at] = whole[entries[at]];
    return this.lu.factor(values);
  }

  solve(vector: Float64Array): void {
    const { rows, unknowns } = this;
    for (let i = 0; i < rows.length; i++) unknowns[i] = vector[rows[i]];
    this.lu.solve(unknowns);
    for (let i = 0; i < rows.length; i++) vector[rows[i]] = unknowns[i];
  }

  determinant(): Determinant {
    return this.lu.determinant();
  }
}
