import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { eigenvalues } from '../../src-worker/linalg/eigenvalues.js';

const square = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (__, j) => entry(i, j)));
const realParts = (matrix) =>
  eigenvalues(matrix)
    .map(({ real }) => real)
    .sort((a, b) => a - b);

/** The traces of a matrix's powers fix its eigenvalues, and keep their digits where multiple eigenvalues do not. */
function expectTracesOfPowers(rows) {
  const found = eigenvalues(rows);
  const matrix = new Matrix(rows);
  expect(found).toHaveLength(rows.length);
  for (let power = 1; power <= rows.length; power++) {
    const sum = found.reduce(
      (total, { real, imaginary }) =>
        total + Math.hypot(real, imaginary) ** power * Math.cos(power * Math.atan2(imaginary, real)),
      0,
    );
    expect(Math.abs(sum - matrix.mpow(power).trace())).toBeLessThanOrEqual(1e-13 * matrix.norm() ** power);
  }
}

test('are right for sparse matrices of small integers', () => {
  const entries = fc.array(fc.constantFrom(0, 0, 0, 0, 1, 1, -1, 2), { minLength: 64, maxLength: 64 });
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 8 }), entries, (size, values) =>
      expectTracesOfPowers(square(size, (i, j) => values[8 * i + j])),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  ['zeros', square(4, () => 0)],
  ['a cyclic shift', square(7, (i, j) => Number(j === (i + 1) % 7))],
  ['a nilpotent chain', square(5, (i, j) => Number(i === j + 1))],
  [
    'a matrix that stalls the usual shifts',
    ['00000', '00001', '00010', '11001', '10101'].map((row) => [...row].map(Number)),
  ],
])('are right for %s', (_, rows) => expectTracesOfPowers(rows));

test.each([1e-200, 1, 1e200])('of second differences times %d are known', (scale) => {
  const size = 30;
  const found = realParts(square(size, (i, j) => scale * ([2, -1][Math.abs(i - j)] ?? 0)));
  found.forEach((value, k) =>
    expect(value / scale).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (size + 1)), 13),
  );
});

test('keep a slow rate beside one that is 1e12 times faster', () => {
  const [fast, middle, slow] = realParts([
    [-1e12, 1e12, 0],
    [1, -3, 1],
    [0, 1, -2],
  ]);
  expect(fast / 1e12).toBeCloseTo(-1, 9);
  expect(middle).toBeCloseTo(-3, 9);
  expect(slow).toBeCloseTo(-1, 9);
});

test.each([Infinity, NaN])('are unknown if an entry is %d', (value) => {
  expect(realParts(square(3, (i, j) => (i === 1 && j === 1 ? value : 1 + i + j * j)))).toEqual([
    NaN,
    NaN,
    NaN,
  ]);
});
