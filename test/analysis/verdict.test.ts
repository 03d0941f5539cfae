import { expect, test } from 'vitest';
import { paretoFront } from '../../src-worker/analysis/cost.js';
import { peerGroups } from '../../src-worker/analysis/measured-run.js';
import { verdictOf as judge } from '../../src-worker/analysis/verdict.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';

const SCHEMES = ['hmm0', 'hmm0+1', 'hmm1', 'radau'];
const FLOOR = 1e-12;
const verdictOf = (runs, cost) => judge(runs, cost, 'error');

function record(scheme, final, seconds, point = {}, status = 'ok') {
  const microSolves = scheme === 'radau' ? 0 : 1000 * seconds ** 2;
  const cost = { seconds, microSolves, fEvals: seconds, gEvals: 0 };
  return {
    choice: SCHEMES.indexOf(scheme),
    label: schemeLabel(scheme),
    point,
    result: { scheme, status, cost, warnings: [], failure: status === 'failed' ? { time: 0.98 } : undefined },
    error: final === undefined ? undefined : { final, uncertainty: FLOOR, belowReference: final < FLOOR },
  };
}

const pair = (final, seconds, point = {}) => [
  record('hmm0+1', final, seconds, point),
  record('hmm1', 1e-6, 1, point),
];

test('a match is claimed only where the errors are close, in the chosen measure of cost', () => {
  expect(verdictOf(pair(1.1e-6, 0.38), 'seconds')).toBe('HMM₀¹ matches HMM₁ at 0.38 of its cost.');
  expect(verdictOf(pair(1.1e-6, 0.5), 'microSolves')).toBe('HMM₀¹ matches HMM₁ at 0.25 of its cost.');
  expect(verdictOf(pair(3e-6, 2), 'seconds')).toBe(
    'HMM₀¹ has 3 times the error of HMM₁ at 2 times its cost.',
  );
});

test.each(['separation', 'fold'])('schemes with a warning of kind %s do not head the verdict', (kind) => {
  const warned = (point) =>
    pair(1e-6, 0.4, point).map((run) => ({ ...run, result: { ...run.result, warnings: [{ kind }] } }));
  expect(verdictOf([...warned({}), record('radau', 1e-9, 0.1)], 'seconds')).toMatch(
    /^Radau is the most accurate/,
  );
  expect(verdictOf([...warned({ eps: 1 }), ...pair(1e-6, 0.4, { eps: 0.01 })], 'seconds')).toBe(
    'HMM₀¹ matches HMM₁ at 0.4 of its cost, at 1 of 2 points.',
  );
});

test('a solver of the full system is named when it wins on both counts, and only then', () => {
  const withRadau = (final, seconds, cost) =>
    verdictOf([...pair(1e-6, 0.4), record('radau', final, seconds)], cost);
  expect(withRadau(1e-9, 0.1, 'seconds')).toContain('cheaper and more accurate than every reduced scheme.');
  expect(withRadau(1e-9, 0.7, 'seconds')).toContain('more accurate than HMM₁.');
  expect(withRadau(1e-9, 0.1, 'microSolves')).toContain('cheaper in evaluations');
  expect(withRadau(1e-3, 0.1, 'seconds')).not.toContain('Radau');
  expect(withRadau(1e-9, 5, 'seconds')).not.toContain('Radau');
});

test('errors under the reference’s own are not ranked', () => {
  const atFloor = (scheme) => [record(scheme, 1e-14, 0.5), record('hmm1', 5e-13, 1)];
  expect(verdictOf(atFloor('hmm0+1'), 'seconds')).toMatch(/matches .* as far as the reference can tell/);
  expect(verdictOf(atFloor('hmm0'), 'seconds')).toMatch(/^The errors of HMM₀ and HMM₁ are below what/);
});

test('one scheme, no reference, failures and no runs', () => {
  const failed = (scheme) => record(scheme, undefined, 0.01, {}, 'failed');
  expect(verdictOf([record('hmm1', 2e-5, 1), failed('hmm0')], 'seconds')).toBe(
    'HMM₁ reaches an error of 2.0e-5 in 1.00 s. HMM₀ failed at t = 0.98.',
  );
  expect(verdictOf([record('hmm1', undefined, 2), record('radau', undefined, 1)], 'seconds')).toBe(
    'Radau is the cheapest. Without a reference, the errors are not known.',
  );
  expect(verdictOf([failed('hmm0'), failed('hmm1')], 'seconds')).toBe('Every run failed.');
  expect(verdictOf([record('hmm0', undefined, 1, {}, 'cancelled')], 'seconds')).toBe('');
});

test('a sweep is judged point by point', () => {
  const runs = [
    ...pair(1e-6, 0.3, { eps: 1 }),
    ...pair(1e-6, 0.5, { eps: 2 }),
    record('hmm1', 1, 1, { eps: 3 }),
  ];
  expect(verdictOf(runs, 'seconds')).toBe('HMM₀¹ matches HMM₁ at 0.3 to 0.5 of its cost, at 2 of 3 points.');
});

test('a scheme that ignores a swept setting stands at each of its values', () => {
  const [coarse, fine] = [0.2, 0.1].map((dt) => record('hmm0', 1, 1, { dt }));
  const radau = record('radau', 1, 1);
  expect(peerGroups([radau, coarse, fine])).toEqual([
    [coarse, radau],
    [fine, radau],
  ]);
});

test('the best runs are those that none beats in both cost and error', () => {
  const runs = [
    record('hmm1', 1e-6, 3),
    record('hmm0', 1e-3, 1),
    record('hmm0+1', 1e-6, 2),
    record('radau', 1e-9, 9),
  ];
  expect(paretoFront(runs, 'seconds', 'error').map(({ label }) => label)).toEqual(['HMM₀', 'HMM₀¹', 'Radau']);
  expect(paretoFront(runs, 'microSolves', 'error').map(({ label }) => label)).toEqual(['HMM₀', 'HMM₀¹']);
});

test('of schemes that are about equally accurate, the cheaper is named', () => {
  const runs = [record('hmm0', 1e-3, 1), record('hmm1', 1.1e-6, 2), record('radau', 1e-6, 9)];
  expect(verdictOf(runs, 'seconds')).toBe(
    'HMM₁ reaches the best accuracy at the least cost (1.1e-6 in 2.00 s). HMM₀ is the cheapest (1.0e-3 in 1.00 s).',
  );
});

test('a noisy time draws a caution, unless cost is counted otherwise', () => {
  const runs = pair(1e-6, 114);
  runs[0].result.noisyTime = true;
  expect(verdictOf(runs, 'seconds')).toContain('The machine was busy while timing HMM₀¹, so');
  expect(verdictOf(runs, 'evaluations')).not.toContain('busy');
});

test('times that could swap are not ranked', () => {
  const runs = [record('hmm0', 1e-3, 1), record('hmm1', 1e-6, 1.04)];
  expect(verdictOf(runs, 'seconds')).toContain(
    'HMM₀ and HMM₁ are the cheapest, with times too close to rank',
  );
  expect(verdictOf(runs, 'evaluations')).toContain('HMM₀ is the cheapest');
});
