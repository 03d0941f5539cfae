import { expect, test } from 'vitest';
import { measureError } from '../../src-worker/run/errors.js';

function result(values, extra) {
  const columns = Object.entries(values).map(([name, list]) => ({
    name,
    values: Float64Array.from(list),
    low: list,
    high: list,
  }));
  const final = Object.fromEntries(columns.map((column) => [column.name, column.values.at(-1)]));
  const times = columns[0].values.map((_, i) => i);
  return { status: 'ok', slow: ['a', 'b'], final, series: { times, columns }, ...extra };
}
const reference = result(
  { a: [0, 1, 1], b: [0, 1, 1], fast: [0, 0, 0] },
  { uncertainty: 1e-9, uncertaintyOverTime: [0, 1e-9, 1e-9] },
);

test('the error is the ℓ² distance of the slow variables alone', () => {
  const error = measureError(result({ a: [0, 4, 6], b: [0, 5, -11], fast: [9, 9, 9] }), reference);
  expect(error).toMatchObject({ final: 13, belowReference: false, overTime: Float64Array.of(0, 5, 13) });
});

test("an error under the reference's uncertainty is marked", () => {
  expect(measureError(result({ a: [0, 1, 1 + 1e-10], b: [0, 1, 1] }), reference).belowReference).toBe(true);
});

test('a failed run has an error up to its failure, without overflow, and none at the end', () => {
  const error = measureError(result({ a: [0, 1e200], b: [0, 1] }, { status: 'failed' }), reference);
  expect(error.final).toBeUndefined();
  expect([...error.overTime]).toEqual([0, 1e200]);
});
