import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockPrograms } from '../../src-worker/linalg/block-programs.js';
import { patternOf } from '../../src-worker/system/jacobian.js';
import { planElimination } from '../../src-worker/linalg/elimination.js';
import { ShiftedMatrix } from '../../src-worker/linalg/shifted-matrix.js';
import { SparseLu } from '../../src-worker/linalg/sparse-lu.js';
import { decayRate, growthRateAbove, spectralRadius } from '../../src-worker/linalg/spectrum.js';
import { structureOf } from '../../src-worker/linalg/structure.js';

function sparse(size, entry) {
  const [rowStart, columns, values] = [[0], [], []];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (!entry(row, column) && row !== column) continue;
      columns.push(column);
      values.push(entry(row, column) || 0);
    }
    rowStart.push(columns.length);
  }
  return [patternOf(Int32Array.from(rowStart), Int32Array.from(columns)), Float64Array.from(values)];
}
const fromRows = (rows) => sparse(rows.length, (row, column) => rows[row][column]);

test('solves matrices whose large entries lie anywhere, and again when they move', () => {
  const size = 9;
  const permutation = fc.shuffledSubarray([...Array(size).keys()], { minLength: size });
  const clutter = fc.array(fc.constantFrom(0, 0, 0, 0.5, -1), {
    minLength: size * size,
    maxLength: size * size,
  });
  fc.assert(
    fc.property(permutation, permutation, clutter, (first, second, small) => {
      const matrices = [first, second].map(
        (large) => (row, column) =>
          large[row] === column
            ? 20
            : small[row * size + column] || (first[row] === column || second[row] === column ? 1e-30 : 0),
      );
      const lu = new SparseLu(sparse(size, matrices[0])[0]);
      for (const entry of matrices) {
        const solution = Float64Array.from({ length: size }, (_, i) => i - 3.5);
        const vector = solution.map((_, row) =>
          solution.reduce((sum, value, column) => sum + entry(row, column) * value, 0),
        );
        expect(lu.factor(sparse(size, entry)[1])).toBe(true);
        lu.solve(vector);
        vector.forEach((value, i) => expect(value).toBeCloseTo(solution[i], 8));
      }
    }),
    { seed: 11, numRuns: 200 },
  );
});

test('a singular matrix is reported', () => {
  const [pattern, values] = fromRows([
    [1, 2],
    [2, 4],
  ]);
  expect(new SparseLu(pattern).factor(values)).toBe(false);
});

test('an arrow and independent blocks make no fill', () => {
  const arrow = sparse(200, (row, column) => (row === column ? 300 : row === 0 || column === 0 ? 1 : 0));
  const blocks = sparse(200, (row, column) => (row === column ? 9 : row % 50 === column % 50 ? 1 : 0));
  for (const [pattern, values] of [arrow, blocks]) {
    expect(planElimination(pattern, values, structureOf(pattern).order).columns.length).toBe(values.length);
  }
  expect(structureOf(blocks[0]).blocks.length).toBe(50);
});

test('a complex shift', () => {
  const [pattern, values] = fromRows([[-1]]);
  const matrix = new ShiftedMatrix(pattern, 2, (length) => new Float64Array(length));
  matrix.shifts.set([2, 4]);
  matrix.fill(values);
  const system = new SparseLu(matrix.pattern);
  system.factor(matrix.values);
  const vector = Float64Array.of(25, 0);
  system.solve(vector);
  expect([...vector].map((value) => +value.toFixed(12))).toEqual([3, -4]);
});

test('decay rates and spectral radii of known spectra', () => {
  expect(
    decayRate(
      ...fromRows([
        [0, 1e9],
        [-5e-9, -2],
      ]),
    ),
  ).toBeCloseTo(1, 9);
  expect(
    decayRate(
      ...fromRows([
        [1, -5],
        [5, -0.5],
      ]),
    ),
  ).toBeCloseTo(-0.25, 9);
  const size = 300;
  const diffusion = sparse(size, (row, column) =>
    row === column ? -2 : Number(Math.abs(row - column) === 1),
  );
  expect(decayRate(...diffusion) / (2 - 2 * Math.cos(Math.PI / (size + 1)))).toBeCloseTo(1, 6);
  expect(spectralRadius(...diffusion)).toBeGreaterThan(3.8);
  expect(spectralRadius(...diffusion)).toBeLessThan(4);
});

test('a large dense block is left to the sparse factorisation, before any of it is written out', () => {
  const size = 700;
  const rowStart = Int32Array.from({ length: size + 1 }, (_, row) => row * size);
  const columns = Int32Array.from({ length: size * size }, (_, entry) => entry % size);
  expect(blockPrograms(patternOf(rowStart, columns), 0)).toBeUndefined();
});

describe('the rightmost eigenvalue of a large matrix', () => {
  /** Blocks with the eigenvalues a ± ib, each feeding the next, in units that are decades apart. */
  const chainOf = (pairs) =>
    sparse(2 * pairs.length, (row, column) => {
      const [a, b] = pairs[row >> 1];
      const units = 10 ** ((row % 7) - (column % 7));
      if (row >> 1 !== column >> 1) return row === column + 2 ? 0.2 * units : 0;
      return units * (row === column ? a : row < column ? -b : b);
    });
  const stable = Array.from({ length: 150 }, (_, k) => [-0.5 - k / 4, (k * 37) % 23]);

  test.each([
    [12, 8],
    [0.3, 15],
    [900, 4000],
    [0.02, 0.01],
  ])('is found at %d ± %di among 300 that decay', (a, b) => {
    const matrix = chainOf(stable.with(70, [a, b]));
    expect(decayRate(...matrix) / -a).toBeCloseTo(1, 0);
    expect(growthRateAbove(a / 2, ...matrix) / a).toBeCloseTo(1, 0);
    expect(growthRateAbove(2 * a, ...matrix)).toBe(0);
  });

  test('is the slowest decay where none grows', () => {
    expect(decayRate(...chainOf(stable)) / 0.5).toBeCloseTo(1, 0);
  });

  test('is not put to the right by transient growth', () => {
    const wave = sparse(100, (row, column) => {
      if (row % 2 === 0) return Number(column === row + 1);
      return { 0: -0.2, 1: -801, 3: 400, 99: 400 }[(row - column + 100) % 100] ?? 0;
    });
    expect(decayRate(...wave)).toBeGreaterThan(0);
    expect(growthRateAbove(0.01, ...wave)).toBe(0);
    const convection = sparse(200, (row, column) => ({ 0: -2, 1: 1.9, '-1': 0.1 })[row - column] ?? 0);
    expect(decayRate(...convection)).toBeGreaterThan(0);
    expect(growthRateAbove(1e-3, ...convection)).toBe(0);
  });
});
