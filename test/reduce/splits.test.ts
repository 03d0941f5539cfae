import { expect, test } from 'vitest';
import { measureError } from '../../src-worker/run/errors.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { parseModel } from '../../src-worker/language/model.js';
import { writeFast } from '../../src-worker/language/write-fast.js';
import { checkModel } from '../../src-worker/reduce/check.js';
import { exampleText } from '../language/evaluate.js';
import { caseText, soundRun } from '../support/runs.js';
import { ENZYME } from './networks.js';

const textOf = ({ findings }) => findings.find(({ topic }) => topic === 'Fast variables').text;

test('a fast binding is found, and told in a chemist’s words', () => {
  const check = checkModel({ model: caseText('binding') });
  expect(check.splits).toMatchObject([{ fast: ['bind'], slow: ['A + C', 'B + C'], eliminated: 1 }]);
  expect(check.proposal.separation).toBeGreaterThan(1000);
  expect(textOf(check)).toMatch(/^bind is at equilibrium; A \+ C and B \+ C are slow\./);
});

test('every good split is listed, the largest first', () => {
  expect(checkModel({ model: caseText('three-scales') }).splits.map(({ fast }) => fast)).toEqual([
    ['y', 'z'],
    ['z'],
  ]);
});

test('the radicals of POLLU are found', () => {
  const { proposal } = checkModel({ model: exampleText('pollu') });
  expect(proposal.fast).toEqual(expect.arrayContaining(['O3P', 'HO2', 'OH', 'MEO2', 'C2O3', 'O1D']));
  expect(proposal.maxErrors[1]).toBeLessThan(0.01);
});

test('terms that are written out can be accepted, and then have the error that was measured', () => {
  const model = "M' = -600*M^2 + 800*D - 0.5*M\nD' = 300*M^2 - 400*D\nM(0) = 3; D(0) = 0\ntime 0..10";
  const { proposal } = checkModel({ model });
  expect(proposal.slow).toEqual(['M + 2*D']);
  const accepted = { model: writeFast(parseModel(model), proposal.fast) };
  const { maxError } = measureError(soundRun(accepted, 'hmm0'), solveReference(accepted));
  expect(maxError / proposal.maxErrors[0]).toBeCloseTo(1, 0);
  const again = checkModel(accepted);
  expect(again.proposal).toBeUndefined();
  expect(again.findings.filter(({ verdict }) => verdict !== 'good')).toEqual([]);
});

test('a wide gap without a split gets its reason', () => {
  const closed = checkModel({
    model: 'A + B <-> C at 1e3*(A*B - C)\nA(0) = 1; B(0) = 2; C(0) = 0\ntime 0..1',
  });
  expect(textOf(closed)).toMatch(/gap of .* only conserved totals/);
  const ringing = checkModel({ model: "x' = y - x; y' = 1000*z; z' = -1000*(y - 1); x(0) = 1; time 0..1" });
  expect(textOf(ringing)).toMatch(/gap of .* after 2 fast modes, but no one set/);
});

test('a fast species is not taken for the fast reaction that makes it', () => {
  const ofSpecies = checkModel({ model: ENZYME });
  expect(ofSpecies.proposal.fast).toEqual(['bind']);
  expect(textOf(ofSpecies)).not.toContain('As named');
  expect(textOf(checkModel({ model: ENZYME, fast: ['bind'] }))).toMatch(/^As named, bind/);
});
