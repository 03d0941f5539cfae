import { patternOf, type Pattern } from '../system/jacobian.js';
import { defineStructure, structureOf } from './structure.js';

/** Up to this many numbers, a loop is quicker than a call of `copyWithin`. */
const SHORT_COPY = 100;

/**
 * The matrices (a + ib)·M − J of an implicit method, as the blocks of one real matrix. Its unknowns are the real
 * and then the imaginary parts for the first shift, then those for the next. A real shift has only one part.
 */
export class ShiftedMatrix {
  readonly pattern: Pattern;
  readonly values: Float64Array;
  /** Each part's number: a, or a and b in turns. Set them before `fill`. */
  readonly shifts: Float64Array;
  private readonly isComplex: boolean;

  /** One part is a real shift, and an even number of them are complex ones. M is 1 in the first `shiftedRows`, else 0. */
  constructor(
    readonly jacobian: Pattern,
    readonly parts: number,
    allocate: (length: number) => Float64Array,
    private readonly shiftedRows = jacobian.size,
  ) {
    this.isComplex = parts > 1;
    this.pattern = this.isComplex ? coupledCopies(jacobian, parts) : jacobian;
    this.values = allocate(this.pattern.columns.length);
    this.shifts = new Float64Array(parts);
  }

  fill(jacobian: Float64Array): void {
    const { values, shifts, isComplex, shiftedRows } = this;
    const { size, rowStart, diagonal } = this.jacobian;
    const length = (values.length / shifts.length) | 0;
    const extra = isComplex ? 1 : 0;
    for (let row = 0; row < size; row++)
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++)
        values[entry + extra * row] = -jacobian[entry];
    if (length < SHORT_COPY) for (let at = length; at < values.length; at++) values[at] = values[at - length];
    else for (let part = 1; part < shifts.length; part++) values.copyWithin(part * length, 0, length);
    for (let part = 0; part < shifts.length; part++) {
      const real = shifts[part & ~1];
      const coupling = !isComplex ? 0 : part & 1 ? shifts[part] : -shifts[part + 1];
      for (let row = 0, at = part * length; row < shiftedRows; row++, at += extra) {
        values[at + diagonal[row]] += real;
        if (isComplex) values[at + rowStart[row + 1]] = coupling;
      }
    }
  }
}

/** Each row's last entry couples the two parts of its own unknown, and they are eliminated together. */
function coupledCopies(original: Pattern, parts: number): Pattern {
  const { size, rowStart, columns } = original;
  const starts = new Int32Array(parts * size + 1);
  const entries = new Int32Array(parts * (columns.length + size));
  for (let part = 0, at = 0; part < parts; part++) {
    for (let row = 0; row < size; row++) {
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
        entries[at++] = part * size + columns[entry];
      entries[at++] = (part ^ 1) * size + row;
      starts[part * size + row + 1] = at;
    }
  }
  const { order, blocks } = structureOf(original);
  const firsts = Array.from({ length: parts / 2 }, (_, shift) => 2 * shift * size);
  const paired = (rows: ArrayLike<number>, first: number): number[] =>
    Array.from(rows).flatMap((row) => [first + row, first + size + row]);
  const pattern = patternOf(starts, entries);
  defineStructure(pattern, {
    order: Int32Array.from(firsts.flatMap((first) => paired(order, first))),
    blocks: firsts.flatMap((first) => blocks.map((block) => paired(block, first))),
  });
  return pattern;
}
