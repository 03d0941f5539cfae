import type { Pattern } from '../system/jacobian.js';

/** The pivots and the fill of an LU factorisation. Rows and columns are numbered by their step of elimination. */
export interface Elimination {
  /** The original row and column of each step. */
  rows: Int32Array;
  pivotColumns: Int32Array;
  /** The step of the column of each of the matrix's entries. */
  entrySteps: Int32Array;
  /** Row i of the factors holds L from start[i], the pivot at pivot[i], and then U up to start[i + 1]. */
  start: Int32Array;
  pivot: Int32Array;
  columns: Int32Array;
  multiplications: number;
}

/** The diagonal stays the pivot, which keeps the fill low, unless it is below this share of its row. */
const DIAGONAL_PREFERENCE = 1e-3;

/**
 * Eliminates row by row with threshold pivoting (Gilbert and Peierls 1988), in time proportional to the
 * arithmetic. Gives nothing for a singular matrix.
 */
export function planElimination(
  pattern: Pattern,
  values: Float64Array,
  rows: Int32Array,
): Elimination | undefined {
  const { size, rowStart } = pattern;
  const stepOf = new Int32Array(size).fill(-1);
  const lastSeen = new Int32Array(size).fill(-1);
  const work = new Float64Array(size);
  const pivotColumns = new Int32Array(size);
  const start = new Int32Array(size + 1);
  const pivot = new Int32Array(size);
  const columns: number[] = [];
  const upper: number[] = [];
  let multiplications = 0;

  for (let step = 0; step < size; step++) {
    const row = rows[step];
    const reached: number[] = [];
    const reach = (column: number): void => {
      if (lastSeen[column] === step) return;
      lastSeen[column] = step;
      work[column] = 0;
      reached.push(column);
    };
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      reach(pattern.columns[entry]);
      work[pattern.columns[entry]] = values[entry];
    }
    for (const column of reached) {
      const earlier = stepOf[column];
      if (earlier >= 0) for (let at = pivot[earlier] + 1; at < start[earlier + 1]; at++) reach(columns[at]);
    }
    const lower = reached.filter((column) => stepOf[column] >= 0).sort((a, b) => stepOf[a] - stepOf[b]);
    for (const column of lower) {
      const earlier = stepOf[column];
      for (let at = pivot[earlier] + 1; at < start[earlier + 1]; at++)
        work[columns[at]] -= work[column] * upper[at];
      multiplications += start[earlier + 1] - pivot[earlier];
    }

    const free = reached.filter((column) => stepOf[column] < 0);
    let chosen = free.reduce(
      (best, column) => (Math.abs(work[column]) > Math.abs(work[best]) ? column : best),
      free[0],
    );
    if (!(Math.abs(work[chosen]) > 0 && Number.isFinite(work[chosen]))) return undefined;
    if (stepOf[row] < 0 && Math.abs(work[row]) >= DIAGONAL_PREFERENCE * Math.abs(work[chosen])) chosen = row;
    stepOf[chosen] = step;
    pivotColumns[step] = chosen;
    pivot[step] = columns.length + lower.length;
    for (const column of [...lower, chosen, ...free.filter((other) => other !== chosen)]) {
      columns.push(column);
      upper.push(work[column] / work[chosen]);
    }
    start[step + 1] = columns.length;
  }
  const toStep = (column: number): number => stepOf[column];
  const entrySteps = pattern.columns.map(toStep);
  return {
    rows,
    pivotColumns,
    entrySteps,
    start,
    pivot,
    columns: Int32Array.from(columns, toStep),
    multiplications,
  };
}
