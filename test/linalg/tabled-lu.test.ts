import { expect, test } from 'vitest';
import type { Arrays } from '../../src-worker/compile/function-writer.js';
import { Workspace } from '../../src-worker/compile/workspace.js';
import { CORRECTION, GROWTH, RESIDUAL } from '../../src-worker/linalg/block-programs.js';
import { ShiftedMatrix } from '../../src-worker/linalg/shifted-matrix.js';
import { product } from '../../src-worker/linalg/spectrum.js';
import { tabledLu, type TabledLu } from '../../src-worker/linalg/tabled-lu.js';
import { irregularVector } from '../../src-worker/linalg/vectors.js';
import { JACOBIAN, patternOf } from '../../src-worker/system/jacobian.js';

const FIRST = 3;

/** Solves with shift − J for a known solution. Zeros off the diagonal are left out of the pattern. */
function solveShifted(jacobian: number[][], shifts: number[]): { error: number; growth: number } {
  const rows = jacobian.map((row, i) => [...row.keys()].filter((j) => i === j || row[j] !== 0));
  const starts = Int32Array.from([...rows, []], (_, i) => rows.slice(0, i).flat().length);
  const pattern = patternOf(starts, Int32Array.from(rows.flat()));
  return Workspace.lend((workspace) => {
    const matrix = new ShiftedMatrix(pattern, shifts.length, (length) => workspace.numbers(length));
    const exact = irregularVector(matrix.pattern.size);
    const arrays: Arrays = { [JACOBIAN]: matrix.values };
    for (const name of [RESIDUAL, CORRECTION]) arrays[name] = workspace.numbers(FIRST + exact.length);
    const { factor, solve } = tabledLu(workspace, pattern, shifts.length, arrays, FIRST) as TabledLu;
    // The first factors must leave no trace in the second.
    for (const scale of [7, 1]) {
      matrix.shifts.set(shifts.map((shift) => scale * shift));
      matrix.fill(Float64Array.from(rows.flatMap((columns, i) => columns.map((j) => jacobian[i][j]))));
      factor();
    }
    arrays[RESIDUAL].set(product(matrix.pattern, matrix.values, exact), FIRST);
    solve();
    const errors = exact.map((value, i) => Math.abs(value - arrays[CORRECTION][FIRST + i]));
    return { error: Math.max(...errors), growth: Math.max(...arrays[GROWTH]) };
  });
}

const scattered = (size: number, density: number, unit: number): number[][] =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) =>
      Math.abs(Math.sin((i * size + j + 1) ** 2)) < density ? unit * Math.cos(i + 3 * j) : 0,
    ),
  );

test.each([[[5]], [[5, 2]], [[5, 2, 4, -7]], [[5, 2, 4, 7, 0, 9]]])('solves with the shifts %j', (shifts) => {
  for (const [size, density] of [
    [1, 1],
    [7, 0],
    [9, 1],
    [40, 0.1],
    [90, 0.05],
  ]) {
    for (const unit of [1, 1e-200, 1e200]) {
      const { error, growth } = solveShifted(
        scattered(size, density, unit),
        shifts.map((shift) => unit * shift),
      );
      expect(error).toBeLessThan(1e-14);
      expect(growth).toBeLessThan(10);
    }
  }
});

test.each([[[0]], [[1e-9]], [[1e-9, 1e-9]], [[3, 1, 1e-9, 0]]])(
  'reports a bad pivot at the shifts %j',
  (shifts) => {
    expect(
      solveShifted(
        [
          [0, 1],
          [1, 0],
        ],
        shifts,
      ).growth <= 1e4,
    ).toBe(false);
  },
);
