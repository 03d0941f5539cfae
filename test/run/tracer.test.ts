import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeResult, encodeResult } from '../../src-main/projects/result-entry.js';
import { sparseSamplesNote } from '../../src-worker/export/sparse-samples.js';
import { caveatOf } from '../../src-worker/figures/footnotes.js';
import { phasePlaneFigure } from '../../src-worker/figures/phase-plane.js';
import { heightAt } from '../../src-worker/figures/traces.js';
import { trajectoryFigure } from '../../src-worker/figures/time-figures.js';
import { Tracer } from '../../src-worker/run/tracer.js';
import { exampleText } from '../language/evaluate.js';
import { columnOf, run } from '../support/runs.js';

const alone = (result) => ({ runs: [{ result }] });
const peaksOf = (values, above = -Infinity) =>
  [...values].filter((value, i) => value > above && value > values[i - 1] && value >= values[i + 1]);

function traced(curve, count, room) {
  const tracer = new Tracer(room);
  for (let i = 0; i < count; i++) tracer.add(i, curve(i));
  return tracer.finish(count, (time) => time);
}

test.each([20_000, 3000, 900])(
  'with room for %i points, a chirp keeps its peaks and its tolerance',
  (room) => {
    const chirp = (i) => Math.sin((i / 3000) ** 2) * Math.exp(-i / 1e5);
    const all = Array.from({ length: 100_000 }, (_, i) => chirp(i));
    const { times, values, tolerance } = traced(chirp, all.length, room);
    expect(times.length).toBeLessThanOrEqual(room);
    expect(peaksOf(values)).toEqual(peaksOf(all));
    const strays = all.map((value, i) => Math.abs(heightAt({ x: times, y: values }, i).value - value));
    expect(strays.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(2 * tolerance);
  },
);

test('a line takes two points, a gap stays a gap, and too many turns give no trace', () => {
  expect([...traced((i) => 3 * i, 1000, 100).times]).toEqual([0, 999]);
  expect([...traced((i) => (i > 3 && i < 8 ? Infinity : 1), 12, 100).values]).toEqual([1, 1, NaN, 1, 1]);
  expect(traced(Math.sin, 1000, 100)).toBeUndefined();
});

test('an orbit sampled once a period is drawn on its circle, chords included', () => {
  const model = "x' = v\nv' = -x\nx(0) = 1\nv(0) = 0\ntime 0..640";
  const figure = phasePlaneFigure(alone(run({ model, samples: 101 }, 'rk8')), 'x', 'v');
  const [{ x, y }] = figure.curves;
  const radii = x.slice(1).map((_, i) => Math.hypot(x[i] + x[i + 1], y[i] + y[i + 1]) / 2);
  expect(Math.min(...radii)).toBeGreaterThan(0.99);
  expect(Math.max(...radii)).toBeLessThan(1.001);
  expect(caveatOf(figure)).toBeUndefined();
});

test.each(['radau', 'auto'])('%s draws the jump of Van der Pol’s oscillator', (scheme) => {
  const result = run(exampleText('van-der-pol'), scheme);
  const [{ x, y }] = phasePlaneFigure(alone(result), 'x', 'y').curves;
  expect(Math.max(...y) / 1354).toBeCloseTo(1, 2);
  // During the jump from x = −1, ε y follows the cubic x − x³/3 + 2/3, up to O(ε^⅔).
  const jump = x.flatMap((value, i) => (y[i] > 100 ? [1e-3 * y[i] - (value - value ** 3 / 3 + 2 / 3)] : []));
  expect(jump.length).toBeGreaterThan(30);
  expect(Math.max(...jump.map(Math.abs))).toBeLessThan(0.03);
  expect(sparseSamplesNote([result])).toMatch(/^The 1,001 samples are too sparse for y: .* reaches -?135\d/);
  expect(decodeResult(encodeResult(result)).series).toEqual(result.series);
});

test('a long bursting run keeps every spike that dense samples show', () => {
  const model = readFileSync('test/cases/bursting.mgt', 'utf8');
  const [sparse, dense] = [1001, 400_001].map((samples) => run({ model, samples, store: ['x'] }, 'rk8'));
  const spikes = peaksOf(columnOf(dense, 'x').values, 1);
  const drawn = peaksOf(trajectoryFigure(alone(sparse), 'x').curves[0].y, 1);
  expect(peaksOf(columnOf(sparse, 'x').values, 1).length).toBeLessThan(spikes.length / 3);
  expect(drawn).toHaveLength(spikes.length);
  drawn.forEach((peak, i) => expect(peak).toBeCloseTo(spikes[i], 2));
  expect(sparseSamplesNote([sparse])).toContain('too sparse for x');
  expect(sparseSamplesNote([dense])).toBeUndefined();
});

test('the steps of a coarse grid add no turns to a fast variable', () => {
  const result = run({ model: exampleText('enzyme'), parameters: { eps: 0.1 } }, 'hmm0+1');
  expect(peaksOf(columnOf(result, 'y').trace.values)).toHaveLength(1);
});

test('a run that blows up is drawn as far as its last sample', () => {
  const result = run({ model: "x' = x^2\nx(0) = 1\ntime 0..1.8", samples: 7 }, 'radau');
  expect(Math.max(...trajectoryFigure(alone(result), 'x').curves[0].y)).toBeCloseTo(10, 4);
});
