import { expect, test } from 'vitest';
import { checkModel } from '../../src-worker/check/check.js';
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
  expect(findings).toMatchObject([{ verdict: 'bad', text: expect.stringMatching(/t = 0\.8[01]/) }]);
});

test('a model that blows up fails its check', () => {
  const { failure } = checkModel({ model: `x' = x^2\nx(0) = 1\ntime 0..2` });
  expect(failure.kind).toBe('blow-up');
  expect(failure.time).toBeCloseTo(1, 3);
});
