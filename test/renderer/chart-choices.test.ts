import { expect, test } from 'vitest';
import { searchVariables, toggledVariables } from '../../src-renderer/charts/variable-search.js';
import { phasePlaneQuestion, solutionFigures } from '../../src-worker/export/report-figures.js';
import { placeAt } from '../../src-worker/figures/reading.js';
import { onLogAxis, variablesFigure } from '../../src-worker/figures/several-variables.js';
import { solveReference } from '../../src-worker/analysis/reference.js';
import { parseModel } from '../../src-worker/language/model.js';
import { nullclinesOf } from '../../src-worker/reduce/nullclines.js';
import { solve } from '../../src-worker/run/solve.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { openWorkspace } from './fake-bridge.js';

const CIRCLE = "x' = -y\ny' = x\nx(0) = 1\ny(0) = 0\ntime 0..6";
const CHAIN = "param N = 3\nindex i = 1..N\nu[i]' = -u[i]\nu[i](0) = 1\nu[N](0) = 2 # the end";

async function tried(text: string, values: Record<string, number>) {
  const workspace = await openWorkspace();
  const stored = workspace.edits.addModel('Tried', text);
  workspace.trials.setTrial(stored.id, parseModel(text), new Map(Object.entries(values)));
  return { ...workspace, stored };
}

test.each([
  [CIRCLE, { 'x(0)': -0.5, 'y(0)': 2e-7 }, [-0.5, 2e-7], 'x(0) = -0.5\ny(0) = 2e-7\ntime'],
  ["x' = -y\ny' = x # no start", { 'x(0)': 3, 'y(0)': 4 }, [3, 4], 'start\nx(0) = 3\ny(0) = 4\n'],
  [CHAIN, { 'u[1](0)': 5, 'u[3](0)': 6 }, [5, 1, 6], 'u[N](0) = 6 # the end'],
])('keeping a start writes it into %j, and ends the trial', async (text, values, initial, part) => {
  const { trials, stored, document } = await tried(text, values);
  trials.keepTrial(stored.id, parseModel(text), 'initial');
  const model = document.project.value.models.at(-1)!.text;
  expect(model).toContain(part);
  expect([...lowerProblem({ model }).initial]).toEqual(initial);
  expect(trials.trialOn(stored.id, parseModel(model)).size).toBe(0);
});

test('a start on trial outlasts other edits, and goes into one comparison', async () => {
  const { trials, stored, open, document } = await tried(CIRCLE, { 'x(0)': 2 });
  expect(trials.trialOn(stored.id, parseModel(`# note\n${CIRCLE}`)).size).toBe(1);
  open.compareSchemes(stored, { 'x(0)': 2 });
  open.compareSchemes(stored, { 'x(0)': 2 });
  expect(document.project.value.experiments.filter(({ modelId }) => modelId === stored.id)).toMatchObject([
    { name: 'Tried, x(0) = 2', initial: { x: 2 } },
  ]);
});

test('a click gives the digits that a pixel resolves, and nothing outside the axes', () => {
  const figure = {
    title: '',
    curves: [],
    x: { name: 'x', range: [0, 3] as const },
    y: { name: 'y', range: [-1e-6, 1e-6] as const },
  };
  const toPixel = (x: number, y: number): [number, number] => [50 + 140 * x, 150 - 1.4e8 * y];
  expect(placeAt(figure, [150, 50], toPixel)).toEqual([0.714, 7.14e-7]);
  expect(placeAt(figure, [40, 50], toPixel)).toBeUndefined();
});

test('a search puts the very name first, and offers a family by evenly spaced members', () => {
  const names = ['HNO3', 'NO2', 'NO', ...Array.from({ length: 400 }, (_, i) => `u[${i + 1}]`)];
  const columns = names.map((name) => ({ name, role: 'slow' as const }));
  expect(searchVariables(columns, 'no').map(({ label }) => label)).toEqual(['NO', 'NO2', 'HNO3']);
  const [family, member] = searchVariables(columns, 'u');
  expect(family.names).toEqual([1, 58, 115, 172, 229, 286, 343, 400].map((i) => `u[${i}]`));
  expect(toggledVariables(['NO'], family)).toEqual(family.names);
  expect(toggledVariables(['NO'], member)).toEqual(['NO', 'u[1]']);
  expect(toggledVariables(['u[1]'], member)).toEqual(['u[1]']);
});

function section(store?: string[]) {
  const spec = { problem: { model: CIRCLE, store }, scheme: 'rk8' };
  const record = { spec, result: solve(spec), point: {}, choice: 0, label: 'RK8' };
  return {
    title: '',
    notes: '',
    experiment: { ...spec.problem, schemes: [] },
    records: [record],
    references: [],
  };
}

test('several variables have a colour each, shared with their reference', () => {
  const { records } = section();
  const reference = solveReference({ model: CIRCLE });
  const figure = variablesFigure({ runs: records, reference }, records[0], ['x', 'y']);
  expect(figure.curves.map(({ name, entry, look }) => [entry ?? name, look.ink])).toEqual([
    ['x', 'blue'],
    ['x', 'blue'],
    ['y', 'orange'],
    ['y', 'orange'],
  ]);
  expect(figure.curves[3].y[figure.curves[3].y.length - 1]).toBeCloseTo(Math.sin(6), 5);
  expect(onLogAxis(figure).caption).toContain('negative values are left out');
});

test('a report draws the stored variables, and the nullclines', () => {
  const titles = (store?: string[]) => solutionFigures(section(store)).map(({ title }) => title);
  expect(titles()).toContain('Trajectories');
  expect(titles(['x', 'y'])).toEqual(expect.arrayContaining(['Trajectories of x', 'Trajectories of y']));
  const nullclines = nullclinesOf(...phasePlaneQuestion(section())!);
  const plane = solutionFigures({ ...section(), nullclines }).find(({ title }) => title === 'Phase plane');
  expect(plane?.curves.map(({ name }) => name)).toEqual(['RK8', 'x′ = 0', 'y′ = 0']);
});
