import { patternOf, type Pattern } from '../system/jacobian.js';
import { blocksOf, type Block } from './block-lu.js';

/** The entries of one kept row or column that meet a block: their places in the matrix, and their rows of the block. */
type Links = Map<number, { at: number; inner: number }[]>;

/**
 * A − B·D⁻¹·C of the matrix [A B; C D], where A has the first `kept` rows and columns. Of a Jacobian whose last rows are
 * constraints, it is the Jacobian of the motion along them. With nothing to eliminate it is the matrix itself.
 */
export class SchurComplement {
  /** A bound on the entries that elimination adds. Each block of D links all that meet it. */
  readonly fill: number;
  private readonly parts: { block: Block; rows: Links; columns: Links }[] = [];
  private built: { pattern: Pattern; places: Map<number, number>[]; values: Float64Array } | undefined;

  constructor(
    private readonly whole: Pattern,
    private readonly kept: number,
  ) {
    const { size, rowStart, columns } = whole;
    const partOf: SchurComplement['parts'] = [];
    for (const block of kept < size ? blocksOf(whole, kept) : []) {
      const part = { block, rows: new Map(), columns: new Map() };
      this.parts.push(part);
      for (const row of block.rows) partOf[row - kept] = part;
    }
    for (let row = 0; row < size && kept < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        const [outer, inner] = [Math.min(row, columns[at]), Math.max(row, columns[at])];
        if (outer >= kept || inner < kept) continue;
        const links = partOf[inner - kept][row < kept ? 'rows' : 'columns'];
        if (!links.get(outer)?.push({ at, inner })) links.set(outer, [{ at, inner }]);
      }
    }
    this.fill = this.parts.reduce((sum, part) => sum + part.rows.size * part.columns.size, 0);
  }

  get pattern(): Pattern {
    return this.parts.length === 0 ? this.whole : (this.built ??= this.build()).pattern;
  }

  /** Its values, which last until the next call. A singular block adds nothing. */
  of(matrix: Float64Array): Float64Array {
    if (this.parts.length === 0) return matrix;
    const { places, values } = (this.built ??= this.build());
    const { size, rowStart, columns } = this.whole;
    const response = new Float64Array(size);
    values.fill(0);
    places.forEach((own, row) => {
      for (let at = rowStart[row]; at < rowStart[row + 1] && columns[at] < this.kept; at++)
        values[own.get(columns[at]) as number] = matrix[at];
    });
    for (const { block, rows, columns: sources } of this.parts) {
      if (rows.size === 0 || !block.factor(matrix)) continue;
      for (const [column, inputs] of sources) {
        for (const row of block.rows) response[row] = 0;
        for (const { at, inner } of inputs) response[inner] = matrix[at];
        block.solve(response);
        for (const [row, outputs] of rows)
          for (const { at, inner } of outputs)
            values[places[row].get(column) as number] -= matrix[at] * response[inner];
      }
    }
    return values;
  }

  private build(): NonNullable<SchurComplement['built']> {
    const { kept } = this;
    const { rowStart, columns } = this.whole;
    const sets = Array.from(
      { length: kept },
      (_, row) =>
        new Set(columns.subarray(rowStart[row], rowStart[row + 1]).filter((column) => column < kept)),
    );
    for (const part of this.parts)
      for (const row of part.rows.keys()) for (const column of part.columns.keys()) sets[row].add(column);
    const own: number[] = [];
    const starts = new Int32Array(kept + 1);
    const places = sets.map((set, row) => {
      const sorted = [...set].sort((a, b) => a - b);
      starts[row + 1] = starts[row] + sorted.length;
      return new Map(sorted.map((column) => [column, own.push(column) - 1]));
    });
    return { pattern: patternOf(starts, Int32Array.from(own)), places, values: new Float64Array(own.length) };
  }
}
