import { expect, test } from 'vitest';
import { formatError } from '../../src-worker/analysis/error-measure.js';
import * as format from '../../src-worker/base/format.js';

test.each([
  ['formatNumber', 0, '0'],
  ['formatNumber', 44 / 3, '14.6667'],
  ['formatNumber', -1.5e-7, '-1.5e-7'],
  ['formatNumber', 999999.9, '1e6'],
  ['formatNumber', NaN, '–'],
  ['formatCount', 23000, '23,000'],
  ['formatSeconds', 0.000412, '412 µs'],
  ['formatSeconds', 0.0041, '4.10 ms'],
  ['formatSeconds', 0.9999, '1.00 s'],
  ['formatSeconds', 125, '2 min 5 s'],
  ['formatDuration', 0.2, '1 s'],
  ['formatDuration', 7199, '2 h 0 min'],
  ['formatDuration', 1e6, '12 days'],
  ['formatError', undefined, '–'],
  ['formatError', { value: 1.44e-5, uncertainty: 3e-13, belowReference: false }, '1.4e-5'],
  ['formatError', { value: 1e-14, uncertainty: 3e-13, belowReference: true }, '< 3e-13'],
  ['formatError', { value: 9.1e-13, uncertainty: 9.2e-13, belowReference: true }, '< 1e-12'],
  [
    'formatDiagnostic',
    { time: 0, cause: 'y blew up', remedy: 'Stop sooner.' },
    'At t = 0: y blew up. Stop sooner.',
  ],
])('%s(%o) reads %s', (name, value, text) => {
  expect({ ...format, formatError }[name](value)).toBe(text);
});
