import { patternOf, type Pattern } from '../model/jacobian.js';
import { SparseLu } from './sparse-lu.js';
import { structureOf } from './structure.js';

/**
 * The matrix shift·I − J of an implicit method. A complex one is written out as a real matrix of twice the
 * size, with the real and imaginary part of each unknown side by side.
 */
export class ShiftedSystem {
  /** The real and the imaginary part; set them before `factor`. */
  readonly shift = new Float64Array(2);
  readonly lu: SparseLu;
  private readonly values: Float64Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly isComplex: boolean,
  ) {
    const { order } = structureOf(pattern);
    const own = isComplex ? doubled(pattern) : pattern;
    const pairedOrder = (): Int32Array =>
      new Int32Array(own.size).map((_, step) => 2 * order[step >> 1] + (step & 1));
    this.lu = new SparseLu(own, isComplex ? pairedOrder() : order);
    this.values = new Float64Array(own.columns.length);
  }

  factor(jacobian: Float64Array): boolean {
    const { values, shift } = this;
    const { size, rowStart, diagonal } = this.pattern;
    const parts = this.isComplex ? 2 : 1;
    let at = 0;
    for (let row = 0; row < size; row++) {
      for (let part = 0; part < parts; part++) {
        for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
          values[at++] = entry === diagonal[row] ? shift[0] - jacobian[entry] : -jacobian[entry];
        }
        if (this.isComplex) values[at++] = part === 0 ? -shift[1] : shift[1];
      }
    }
    return this.lu.factor(values);
  }

  solve(vector: Float64Array): void {
    this.lu.solve(vector);
  }
}

/** Each row's last entry couples the two parts of its own unknown. */
function doubled({ size, rowStart, columns }: Pattern): Pattern {
  const own = {
    size: 2 * size,
    rowStart: new Int32Array(2 * size + 1),
    columns: new Int32Array(2 * (columns.length + size)),
  };
  let at = 0;
  for (let row = 0; row < own.size; row++) {
    const original = row >> 1;
    for (let entry = rowStart[original]; entry < rowStart[original + 1]; entry++) {
      own.columns[at++] = 2 * columns[entry] + (row & 1);
    }
    own.columns[at++] = row ^ 1;
    own.rowStart[row + 1] = at;
  }
  return patternOf(own.rowStart, own.columns);
}
