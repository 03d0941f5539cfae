import { expect, onTestFinished, test, vi } from 'vitest';
import { checkModel } from '../../src-worker/reduce/check.js';
import { measureOrders } from '../../src-worker/reduce/quasi-steady.js';
import { parseModel } from '../../src-worker/language/model.js';
import { writeFast } from '../../src-worker/language/write-fast.js';
import { exampleProblem } from '../support/runs.js';

const measured = (values) => [...values].filter(Number.isFinite);
const findingOn = (check, topic) => check.findings.find((finding) => finding.topic === topic);

test('β and λ₀ of a linear model are those worked out by hand', () => {
  // Γ₀ = x/4, so F₀ = −x + 2·x/4.
  const check = checkModel({
    model: `param eps = 1e-3\nx' = -x + 2*y\neps*y' = x - 4*y\nx(0) = 1\ny(0) = 0\ntime 0..5`,
  });
  const { dissipation, decayRate, lipschitz } = check.assumptions;
  expect(measured(dissipation).length).toBeGreaterThan(50);
  for (const beta of measured(dissipation)) expect(beta).toBeCloseTo(4, 10);
  for (const rate of measured(decayRate)) expect(rate).toBeCloseTo(4000, 6);
  for (const lambda of measured(lipschitz)) expect(lambda).toBeCloseTo(-0.5, 10);
  expect(findingOn(check, 'Long times').text).toMatch(/any length/);
});

test('a rotation has λ₀ = 0, and so errors that grow linearly', () => {
  expect(findingOn(checkModel(exampleProblem('linear', 0.02)), 'Long times').text).toMatch(/linearly/);
});

test('a fold is reported with its time, and nothing is promised', () => {
  const { findings } = checkModel({
    model: `param eps = 1e-4\nx' = -y\neps*y' = x + y - y^3/3\nx(0) = 2/3\ny(0) = 2\ntime 0..3`,
  });
  for (const topic of ['Dissipation', 'Quasi-steady state'])
    expect(findingOn({ findings }, topic)).toMatchObject({
      verdict: 'bad',
      text: expect.stringMatching(/t = 0\.8[01]/),
    });
  expect(findingOn({ findings }, 'Long times')).toBeUndefined();
});

test('a model that blows up fails its check', () => {
  const { failure } = checkModel({ model: `x' = x^2\nx(0) = 1\ntime 0..2` });
  expect(failure.kind).toBe('blow-up');
  expect(failure.time).toBeCloseTo(1, 3);
});

test.each([
  [`x' = -x\ny' = 1000*(x - y)\nz' = y - z/2`, ['y'], 1000],
  [`x' = -x\ny' = 1e15*x - 1000*y\nz' = y*1e-12 - z/2`, ['y'], 1000],
  [`x' = -y\ny' = 1000*z\nz' = 1000*(x - y - z)`, ['y', 'z'], 500],
  [`index k = 1..30\nx' = -sum(k, y[k])/30\ny[k]' = 100*k*(x - y[k])`, ['y'], 100],
])('the fast variables of %j are found', (equations, fast, separation) => {
  const { proposal } = checkModel({ model: `${equations}\nx(0) = 1\ntime 0..5` });
  expect(proposal.fast).toEqual(fast);
  expect(proposal.separation / separation).toBeCloseTo(1, 1);
});

test.each([
  ['a rotation', `x' = -y\ny' = x`],
  ['a fast oscillation', `x' = y - x\ny' = 1000*z\nz' = -1000*(y - 1)`],
  ['a fast reaction alone', `x' = 1000*(y - x)\ny' = 1000*(x - y)`],
])('%s has no good split', (_, equations) => {
  const check = checkModel({ model: `${equations}\nx(0) = 1\ntime 0..1` });
  expect(check.proposal).toBeUndefined();
  expect(findingOn(check, 'Fast variables').text).toMatch(/no good split/);
});

test('the time scales are those of the eigenvalues', () => {
  const { modes } = checkModel({ model: `x' = y - 2*x\ny' = -500*y\nx(0) = 1\ny(0) = 1\ntime 0..1` });
  expect(modes.map((scales) => scales[3])).toEqual([expect.closeTo(1 / 500, 9), expect.closeTo(1 / 2, 9)]);
});

test('the first order that is good enough is named', () => {
  // The amplitude grows as exp(εt), which hmm0 misses: 1 − exp(−1) of it by t = 1/ε.
  const check = checkModel(exampleProblem('linear', 0.005));
  expect(check.orderErrors[0]).toBeCloseTo(1 - Math.exp(-1), 1);
  expect(findingOn(check, 'Quasi-steady state').text).toMatch(/^It is not good to 1 %.* hmm[12] is good/);
  expect(findingOn(checkModel(exampleProblem('enzyme', 0.001)), 'Quasi-steady state').verdict).toBe('good');
});

test.each([
  [`# a\nx' = y\ny' = -y`, `# a\nfast y\nx' = y\ny' = -y`],
  [`x' = y\nfast x # why\ny' = -y`, `x' = y\nfast y\n# why\ny' = -y`],
  [`fast x\nx' = y; y' = -y`, `fast y\nx' = y; y' = -y`],
  [`0.1*x' = y\ny' = -y`, undefined],
])('accepting y as fast rewrites %j', (text, written) => {
  expect(writeFast(parseModel(text), ['y'])).toBe(written);
});

test('the findings do not depend on the clock', () => {
  const problem = exampleProblem('enzyme', 0.001);
  const { findings, orderErrors } = checkModel(problem);
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 5000));
  onTestFinished(() => clock.mockRestore());
  expect(checkModel(problem)).toMatchObject({ findings, orderErrors });
});

test('an order that the budget does not reach is not determined', () => {
  // hmm0 is far off here, and the budget ends with it.
  const problem = exampleProblem('linear', 0.005);
  for (const solves of [0, 1, 2]) {
    const begun = new Set();
    const { errors, finding } = measureOrders(problem, {}, (counts) => begun.add(counts).size <= solves);
    expect(errors).toHaveLength(Math.max(0, solves - 1));
    expect(finding).toMatchObject({ verdict: 'doubtful', undetermined: true });
  }
});

test('a span too long to follow is not determined, and nothing is called bad', () => {
  const { findings, failure } = checkModel({
    model: `x' = y\ny' = -x\n1e-3*z' = x - z\nx(0) = 1; y(0) = 0; z(0) = 1\ntime 0..1e9`,
  });
  expect(failure).toBeUndefined();
  for (const topic of ['Whole span', 'Quasi-steady state'])
    expect(findingOn({ findings }, topic).text).toMatch(/not determined/);
  expect(findings.map(({ verdict }) => verdict)).not.toContain('bad');
});
