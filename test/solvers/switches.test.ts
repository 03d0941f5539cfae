import { describe, expect, test } from 'vitest';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { measureError } from '../../src-worker/run/errors.js';
import { checkModel } from '../../src-worker/reduce/check.js';
import { exampleText } from '../language/evaluate.js';
import { caseText, columnOf, orderOf, run, soundRun } from '../support/runs.js';

const expectNear = (value, exact, relative) => expect(Math.abs(value / exact - 1)).toBeLessThan(relative);

/** Inputs over 0..1000, with their integrals. */
const PULSES = [
  ['heav(t - 500)*heav(500.001 - t)', 1e-3],
  ['if(t > 333.3 and t < 333.3001, 1, 0)', 1e-4],
  ['if(mod(t - 5, 100) < 1e-3, 1, 0)', 1e-2],
  ['heav(1e-3 - abs(t - 777))', 2e-3],
  ['heav(1e-6 - (t - 123)^2)', 2e-3],
  ['max(0, 1 - abs(t - 400)/0.01)', 1e-2],
  ['heav(sin(t/10) - cos(1e-3))', 16 * 0.02],
  ['exp(-((t - 612)/1e-3)^2)', 1e-3 * Math.sqrt(Math.PI)],
  ['heav(exp(-((t - 612)/1e-3)^2) - exp(-1))', 2e-3],
  ['tanh(1e4*(t - 250)) - tanh(1e4*(t - 250.01))', 0.02],
  ['1/cosh((t - 90)/0.01)', 0.01 * Math.PI],
  ['if(floor(t*1000) == 654321, 1, 0)', 1e-3],
];

describe.each(['auto', 'radau', 'rk8'])('%s', (scheme) => {
  test.each(PULSES)('never misses %s', (pulse, area) => {
    const eps = scheme === 'rk8' ? 1 : 1e-5;
    const model = `x' = y\n${eps}*y' = (${pulse}) - y\nx(0) = 0\ny(0) = 0\ntime 0..1000`;
    const { final } = soundRun({ model, samples: 2 }, scheme);
    expectNear(final.x + eps * final.y, area, 1e-6);
  });

  test.each([
    // A threshold that is passed for a moment only.
    [`x' = cos(t)\nz' = heav(x - cos(0.01))\nx(0) = 0\nz(0) = 0\ntime 0..20`, 3 * 0.02, 1e-4],
    [`x' = 1\nz' = heav(sin(x) - cos(0.01))\nx(0) = 0\nz(0) = 0\ntime 0..1000`, 159 * 0.02, 1e-8],
    [`x' = v\nv' = -sign(x)\nz' = abs(x)\nx(0) = 0.5\nv(0) = 0\nz(0) = 0\ntime 0..40`, 40 / 3, 1e-8],
    [`x' = -1\nz' = sqrt(max(x, 0))\nx(0) = 1\nz(0) = 0\ntime 0..2`, 2 / 3, 1e-8],
    [`x' = -sqrt(max(x, 0))\nz' = x\nx(0) = 1\nz(0) = 0\ntime 0..5`, 2 / 3, 1e-8],
    [`z' = if(t > 0, 1, 5)*floor(z + 1)\nz(0) = 0\ntime 0..1.75`, 2.75, 1e-10],
    [
      `index k = 1..40\nu[k]' = heav(t - k)*heav(k + 1e-3 - t)\nu[k](0) = 0\nz = sum(k, u[k])\ntime 0..50`,
      0.04,
      1e-9,
    ],
  ])('stops at the switches of %j', (model, exact, relative) => {
    expectNear(soundRun(model, scheme, { tol: 1e-10 }).final.z, exact, relative);
  });

  test('says when the solution is caught at a switch', () => {
    const { failure } = run(`x' = 0.5 - sign(x)\nx(0) = 1\ntime 0..5`, scheme);
    expect(failure.kind).toBe('discontinuity');
    expect(failure.time).toBeCloseTo(2, 6);
  });
});

const STEP_INPUT = `x' = y - x\n1e-4*y' = x/2 + heav(t - 5) - y\nx(0) = 1\ny(0) = 0\ntime 0..10`;

test('auto crosses the layer again after a jump, and returns to the manifold', () => {
  const { final, reduction } = soundRun(STEP_INPUT, 'auto', { tol: 1e-10 });
  expectNear(final.x, solveReference({ model: STEP_INPUT }).final.x, 1e-10);
  expect(reduction.share).toBeGreaterThan(0.99);
  expect(reduction.fullStretches.at(-1)[0]).toBeCloseTo(5, 9);
});

test('the reference sees a pulse, and its charts keep it', () => {
  const reference = solveReference({ model: `input = ${PULSES[0][0]}\nx' = input\nx(0) = 0\ntime 0..999` });
  expectNear(reference.final.x, 1e-3, 1e-9);
  expect(Math.max(...columnOf(reference, 'input').high)).toBe(1);
});

test.each(['rk4', 'hmm0', 'hmm0+1'])('%s warns of what it steps over, and of nothing else', (scheme) => {
  const withInput = (input) => `x' = y - x\n0.01*y' = 1 + ${input} - y\nx(0) = 1\ny(0) = 1\ntime 0..10`;
  const switched = scheme === 'rk4' ? ['heav(t - 2.0001) + heav(t - 5.0013 + 1e-9*x)'] : [];
  for (const input of [...switched, 'exp(-((t - 5.0013)/1e-5)^2)']) {
    const warning = run(withInput(input), scheme).warnings.find(({ kind }) => kind === 'discontinuity');
    expect(warning.time).toBeCloseTo(5, 2);
  }
  soundRun(withInput('if(abs(t - 3) < 1e-4, 1, sin(t - 3)/(t - 3))'), scheme);
  soundRun(withInput('heav(t - 20) + abs(x) - exp(-t) + t^2/100'), scheme);
});

describe('rk4', () => {
  test.each(PULSES.filter(([pulse]) => !/^exp|tanh|cosh|floor/.test(pulse)))(
    'never misses %s',
    (pulse, area) => {
      const { final } = run({ model: `x' = ${pulse}\nx(0) = 0\ntime 0..1000`, samples: 2 }, 'rk4', {
        dt: 0.7,
      });
      expectNear(final.x, area, 1e-6);
    },
  );

  test.each([
    ['between nodes', 0, 'heav(t - 1.2345)', 1.2345],
    ['on a node', 0, 'if(t > 1.2, 1, 0)', 1.2],
    ['at the start', 0, 'if(t > 0, 1, 0)', 0],
    ['at the end', 0, 'heav(t - 3)', 3],
    ['after a late start', 1000, 'heav(t - 1001.2345)', 1.2345],
    ['beside a switch on a variable', 0, 'heav(t - 1.2345)*heav(x + 1)', 1.2345],
  ])('keeps its order 4 with a switch in time %s', (_, start, input, onset) => {
    const model = `x' = ${input} - x\nx(0) = 2\ntime ${start}..${start + 3}`;
    const exact = (time) => 2 * Math.exp(-time) + Math.max(0, 1 - Math.exp(onset - time));
    const errors = [0.1, 0.05, 0.025].map((dt) => {
      const result = soundRun({ model, samples: 301 }, 'rk4', { dt });
      const { values } = columnOf(result, 'x');
      return Math.max(...values.map((x, i) => Math.abs(x - exact(result.series.times[i] - start))));
    });
    expect(errors[0]).toBeLessThan(2e-6);
    expect(orderOf(errors)).toBeGreaterThan(3.8);
  });
});

describe('the reduced schemes with fixed steps', () => {
  const SCHEMES: [string, object][] = [
    ['hmm0', {}],
    ['hmm1', { micro: 'exact' }],
    ['hmm0+1', {}],
    ['hmm0+1', { micro: 'euler', microSteps: 30, microStep: 0.1, correct: 'manifold' }],
    ['hmm1+1', { derivative: 'taylor' }],
    ['hmm0+2', { layerDt: 1e-5 }],
    ['projective', { dt: 0.01 }],
  ];

  test.each(SCHEMES)('%s with %j follows an infusion', (scheme, settings) => {
    const problem = { model: caseText('infusion'), tEnd: 30, samples: 601 };
    const result = soundRun(problem, scheme, settings);
    const { maxError } = measureError(result, solveReference(problem));
    expect(maxError).toBeLessThan(['hmm0', 'projective'].includes(scheme) ? 3e-3 : 2e-5);
    expect(result.layerEnd).toBeLessThan(10);
  });

  describe.each([
    ['time', 'heav(t - 1.234) - if(mod(t, 2.5) < 1.7, 0, 0.7)'],
    ['a slow variable', 'heav(0.8 - x)/4 + abs(x - 0.7)'],
    ['a fast variable', 'max(y, 0.4) - 0.4'],
  ])('with switches on %s', (_, input) => {
    test.each([
      ['hmm0', 1],
      ['hmm0+1', 2],
      ['hmm1+1', 3],
    ])('%s keeps its order %i', (scheme, order) => {
      const model = `param eps = 1\nx' = y - x\neps*y' = x/2 + (${input})/2 - y\nx(0) = 1\ny(0) = 0\ntime 0..4`;
      const errors = [0.002, 0.001, 0.0005].map((eps) => {
        const problem = { model, parameters: { eps }, samples: 2 };
        const { final } = soundRun(problem, scheme, { dt: 0.002, ratio: 4, derivative: 'taylor' });
        return Math.abs(final.x - solveReference(problem).final.x);
      });
      expect(orderOf(errors)).toBeGreaterThan(order - 0.2);
    });
  });

  test('projective keeps its order 2', () => {
    const model = STEP_INPUT.replace('1e-4', '1e-7').replace('t - 5', 't - 5.013');
    const exact = solveReference({ model }).final.x;
    const errors = [0.1, 0.05, 0.025].map((dt) =>
      Math.abs(soundRun(model, 'projective', { dt }).final.x - exact),
    );
    expect(orderOf(errors)).toBeCloseTo(2, 0);
  });

  test.each([
    [
      'a jump to another branch',
      `x' = y - x\n1e-4*y' = y - y^3 + 2*heav(t - 1)\nx(0) = 1\ny(0) = -1\ntime 0..2`,
    ],
    [
      'equations that end at the switch',
      `z' = -1\nx' = y + sqrt(max(z, 0))\n1e-4*y' = -x - y\nz(0) = 1.003\nx(0) = 1\ny(0) = 0\ntime 0..2`,
    ],
    [
      'a fold that the switch forestalls',
      `x' = if(t < 0.995, -1, 1)\n1e-6*y' = x - y^2\nx(0) = 1\ny(0) = 1\ntime 0..2`,
    ],
  ])('hmm0 gets past %s', (_, model) => {
    const { final, failure } = run(model, 'hmm0', { dt: 0.01 });
    expect(failure).toBeUndefined();
    expectNear(final.x, solveReference({ model }).final.x, 1e-3);
  });

  test('a step that diverges across a switch is not blamed on the model', () => {
    const { failure } = run(exampleText('hodgkin-huxley'), 'hmm2', { derivative: 'taylor' });
    expect(failure.kind).toBe('separation');
  });

  test('a fold after a switch is still a fold', () => {
    const { failure } = run(`x' = -heav(t - 1)\n1e-5*y' = x - y^2\nx(0) = 1\ny(0) = 1\ntime 0..3`, 'hmm0+1');
    expect([failure.kind, failure.time]).toEqual(['fold', expect.closeTo(2, 2)]);
  });

  test('switches that leave no time to settle are warned of', () => {
    const model = `x' = y - x\n0.01*y' = heav(sin(30*t) - 0.5)*heav(t - 1) - y\nx(0) = 1\ny(0) = 0\ntime 0..4`;
    expect(run(model, 'hmm1').warnings.map(({ kind }) => kind)).toContain('layer');
    expect(checkModel({ model }).orderErrors).toEqual([]);
  });

  test('a check passes a jump that a switch causes, but not a fold that follows one', () => {
    const verdictOn = (model) =>
      checkModel({ model }).findings.find(({ topic }) => topic === 'Dissipation').verdict;
    const bistable = (slow, input) =>
      `x' = ${slow}\n1e-4*y' = y - y^3 + ${input}\nx(0) = 0\ny(0) = -1\ntime 0..3`;
    expect(verdictOn(bistable('y - x', '2*heav(t - 1)'))).toBe('good');
    expect(verdictOn(bistable('heav(t - 1)', 'x'))).toBe('bad');
  });

  test('a check judges the stretches between switches', () => {
    const { findings, orderErrors } = checkModel({ model: caseText('infusion') });
    expect(findings.filter(({ verdict }) => verdict !== 'good')).toEqual([]);
    expect(orderErrors[1]).toBeLessThan(orderErrors[0] / 20);
  });
});
