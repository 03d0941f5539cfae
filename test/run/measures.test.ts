import { describe, expect, test } from 'vitest';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { measureError } from '../../src-worker/run/errors.js';
import { exampleText } from '../language/evaluate.js';
import { run, soundRun } from '../support/runs.js';

const measured = (model, text, scheme = 'auto', more = {}) =>
  soundRun({ model, measures: { m: text }, ...more }, scheme).measures.m;
const WAVE = "x' = 3*v; v' = -3*x; 1e-4*y' = x - y; x(0) = 0; v(0) = 2; y(0) = 0\nhigh = x > 1\ntime 1..11";
const CYCLE = (2 * Math.PI) / 3;

describe.each(['auto', 'radau', 'mgt', 'hmm1'])('%s, on x = 2 sin 3(t − 1)', (scheme) => {
  const exact = {
    'final(x)': 2 * Math.sin(30),
    'final(x) to 2': 2 * Math.sin(3),
    'max(x)': 2,
    'min(x + v)': -2 * Math.SQRT2,
    'max(x) from 1.6 to 2': 2 * Math.sin(1.8),
    'max(y) from 2': 2 / Math.hypot(1, 3e-4),
    'integral(x)': (2 * (1 - Math.cos(30))) / 3,
    'integral(abs(x)) to 1 + 2*pi/3': 8 / 3,
    'mean(x^2) from 2 to 2 + pi': 2,
    'mean(x > 1) to 1 + 2*pi/3': 1 / 3,
    'integral(sin(200*t))': (Math.cos(200) - Math.cos(2200)) / 200,
    'period(x)': CYCLE,
    'period(x^2)': CYCLE / 2,
    'period(sign(x))': CYCLE,
    'count(x > 1)': 5,
    'count(high)': 5,
    'count(x > 1.9999)': 5,
    'count(x > 2.0001)': 0,
    'count(v > 0)': 5,
    'count(x > 1 or not x >= -1)': 10,
    'first(x > 1)': 1 + Math.PI / 18,
    'first(x < 0 and t > 4)': 1 + 1.5 * CYCLE,
    'first(x > 3)': NaN,
    'period(t)': NaN,
    'integral(x > 1.999)': (10 * Math.acos(0.9995)) / 3,
  };
  const measures = Object.fromEntries(Object.keys(exact).map((text) => [text, text]));
  const solved = (samples) =>
    soundRun({ model: WAVE, measures, samples }, scheme, scheme === 'hmm1' ? { dt: 0.004 } : { tol: 1e-10 });

  test('each measure has its exact value, whatever the samples', () => {
    const [few, none] = [3, 0].map(solved);
    expect(none.measures).toEqual(few.measures);
    expect(none.final).toEqual(few.final);
    expect(none.series.columns).toEqual([]);
    for (const [text, value] of Object.entries(exact)) {
      if (Number.isNaN(value)) expect(few.measures[text], text).toBeNaN();
      else expect(few.measures[text], text).toBeCloseTo(value, 6);
    }
  });
});

test('measures change nothing else of a run', () => {
  const [plain, taken] = [undefined, { m: 'count(v > 0)', n: 'mean(v)' }].map((measures) =>
    soundRun({ model: exampleText('fitzhugh-nagumo'), measures }, 'auto'),
  );
  expect([taken.final, taken.cost.fEvals]).toEqual([plain.final, plain.cost.fEvals]);
});

test.each([
  ['max(x)', 1],
  ['min(x) from 0.5', 0],
  ['count(x >= 1)', 7],
  ['count(x > 1)', 7],
  ['first(x > 1)', 0.5],
  ['count(x < 0)', 0],
  ['count(x > 0.5)', 7],
  ['period(x)', 0.5],
  ['mean(x) to 3', 0.5],
  ['final(x) to 1.25', 0.5],
])('%s sees both sides of a reset', (text, value) => {
  expect(measured("x' = 2; x(0) = 0\nwhen x >= 1: x = 0\ntime 0..3.6", text)).toBeCloseTo(value, 9);
});

test('a period leaves out the way to the cycle and its small ripples, and is none at rest', () => {
  // Van der Pol's period at μ = 1.
  expect(
    measured("x' = v; v' = (1 - x^2)*v - x; x(0) = 0.01; v(0) = 0; time 0..120", 'period(x) from 50'),
  ).toBeCloseTo(6.6632868593, 6);
  expect(measured("x' = v; v' = -x - 0.05*v; x(0) = 1; v(0) = 0; time 0..60", 'period(x)')).toBeCloseTo(
    (2 * Math.PI) / Math.sqrt(1 - 0.025 ** 2),
    6,
  );
  expect(measured("x' = 0; x(0) = 0; time 0..40", 'period(exp(3*sin(t)) + 0.01*sin(9*t))')).toBeCloseTo(
    2 * Math.PI,
    6,
  );
  expect(measured("x' = 1 - x; x(0) = 0; time 0..500", 'period(x)')).toBeNaN();
});

describe.each(['auto', 'radau', 'rk8'])('%s takes steps far longer than', (scheme) => {
  const model = "c' = -c/20; c(0) = 100\nwindow = if(t > 60 and t < 60.5, c, 0)\ntime 0..100";
  test.each([
    ['integral(window)', 2000 * (Math.exp(-3) - Math.exp(-3.025))],
    ['max(window)', 100 * Math.exp(-3)],
    ['integral(c > 20 and c < 21)', 20 * Math.log(1.05)],
    ['integral(abs(c - 10) < 0.1)', 20 * Math.log(10.1 / 9.9)],
    ['mean(mod(t, 24) < 0.5)', 0.025],
    ['count(mod(t, 0.7) < 0.001)', 142],
    ['integral(sin(40*t) > 0.999)', (637 * Math.acos(0.999)) / 20],
    ['max(exp(-((t - 50.3)/0.05)^2))', 1],
    ['integral(exp(-((mod(t, 10) - 3.3)/0.01)^2))', 0.1 * Math.sqrt(Math.PI)],
  ])('what %s is about', (text, value) => expect(measured(model, text, scheme) / value).toBeCloseTo(1, 6));
});

test('conditions on the members of a family are each followed', () => {
  const model = "index k = 1..50\nx[k]' = 1; x[k](0) = -k; time 0..100";
  expect(measured(model, 'integral(sum(k, abs(x[k]) < 0.01))')).toBeCloseTo(1, 9);
});

test.each([0.3, 0.8, -0.3])('an oscillation with a damping of %d has its period', (d) =>
  expect(measured(`x' = v; v' = -x - (${d})*v; x(0) = 1; v(0) = 0; time 0..40`, 'period(x)')).toBeCloseTo(
    (2 * Math.PI) / Math.sqrt(1 - d ** 2 / 4),
    5,
  ),
);

test.each([
  ['period((1 + 0.6*sin(t))*sin(10*t))', /not periodic/],
  ['final(x) to 20', /only from 1 to 11/],
  ['max(x) from 20', /no time of the run/],
  ['max(x) from 3 to 2', /no time of the run/],
])('%s draws a warning', (m, cause) =>
  expect(run({ model: WAVE, measures: { m } }, 'auto').warnings[0].cause).toMatch(cause),
);

test('a measure may sum over a family, and begin at a parameter', () => {
  const model = "param skip = 1\nindex k = 1..20\nx[k]' = k; x[k](0) = 0; time 0..4";
  expect(
    [2, 3].map((skip) => measured(model, 'min(sum(k, x[k])) from skip', 'auto', { parameters: { skip } })),
  ).toEqual([expect.closeTo(420, 9), expect.closeTo(630, 9)]);
});

test('its error falls with the order, and a value that only one run has is infinitely wrong', () => {
  const model = "x' = v; v' = -y; 0.01*y' = x - y; x(0) = 1; v(0) = 0; y(0) = 1; time 0..40";
  const problem = { model, measures: { period: 'period(x)', grown: 'first(x > 1.1)' } };
  const reference = solveReference(problem);
  const [zeroth, second] = ['hmm0', 'hmm2'].map(
    (scheme) => measureError(soundRun(problem, scheme), reference).measures,
  );
  expect(second.period.error).toBeLessThan(zeroth.period.error / 100);
  expect(second.period.uncertainty).toBeLessThan(1e-9);
  expect([zeroth.grown.error, second.grown.error < 1e-3]).toEqual([Infinity, true]);
});

test('a failed run has none, and one without a value says so', () => {
  expect(
    run({ model: "x' = x^2; x(0) = 1; time 0..2", measures: { m: 'max(x)' } }, 'auto').measures.m,
  ).toBeNaN();
  const { measures, warnings } = run({ model: WAVE, measures: { m: 'mean(log(x))' } }, 'auto');
  expect([measures.m, warnings[0].cause]).toEqual([
    NaN,
    expect.stringMatching(/measure "m" .* no finite value/),
  ]);
});

test.each([
  ['maxx(x)', /Did you mean "max"/],
  ['max(z)', /The measure "m": Unknown name "z"/],
  ['count(x)', /takes a condition/],
  ['count(x == 1)', /which way/],
  ['max(x) after 3', /Only "from" and "to"/],
  ['max(x) from x', /only parameters/],
  ['max(', /never closed/],
  ['', /Write one of/],
])('%j is refused', (text, message) => expect(() => measured(WAVE, text)).toThrow(message));
