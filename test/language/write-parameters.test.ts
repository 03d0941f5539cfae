import { expect, test } from 'vitest';
import { parseModel } from '../../src-worker/language/model.js';
import { writeParameters } from '../../src-worker/language/write-parameters.js';

const written = (text: string, values: [string, number][]) =>
  writeParameters(parseModel(text), new Map(values));

test('only the values change', () => {
  const text = "# a = 1\r\nparam a = max(1, 2),  b=a² # b = 3\r\nparam c = 1 +\r\n  2\nparam d = a; x' = a";
  expect(
    written(text, [
      ['c', 5e-6],
      ['a', -0.25],
      ['b', 1 / 3],
    ]),
  ).toBe("# a = 1\r\nparam a = -0.25,  b=0.3333333333333333 # b = 3\r\nparam c = 5e-6\nparam d = a; x' = a");
});

test('a name is found however it is spelled', () => {
  expect(
    written("param k₁ = 1, __proto__ = 2\nx' = k1", [
      ['k1', 3],
      ['__proto__', 4],
    ]),
  ).toBe("param k₁ = 3, __proto__ = 4\nx' = k1");
});
