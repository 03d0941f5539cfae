/** Where each rate of a planar model is zero. */
import { contours } from 'd3-contour';
import type { Problem } from '../base/types.js';
import { withKernels } from '../compile/model-cache.js';
import { reachable } from '../system/graph.js';
import { rateAssignments, withIntermediates } from '../system/program.js';
import { STATE, type System } from '../system/system.js';
import type { Nullclines, PlaneView } from './types.js';

/** Cells along each side: a few pixels each for drawing, and fewer for choosing the view. */
const [CELLS, SURVEY_CELLS] = [160, 32];
const BISECTIONS = 40;
/** Bisection shrinks the change of a rate across a root by far more than this, and across a pole or a jump not at all. */
const SHRINKAGE = 1e-3;
/** A side of the view is doubled at most so often, and to at most so many times its largest value. */
const [MAX_DOUBLINGS, MAX_WIDTH] = [8, 6];

type PlaneRate = (x: number, y: number) => number;

/** None unless the view's two variables are all that the model has. The view is widened until it shows both. */
export function nullclinesOf(problem: Problem, view: PlaneView): Nullclines | undefined {
  return withKernels(
    problem,
    'nullclines',
    (kernels) => {
      const { system, state, rates } = kernels;
      const variables = system.outputs.filter(({ role }) => role !== 'quantity');
      const slots = view.map(({ name }) => variables.find((own) => own.name === name)?.slot ?? -1);
      const isPlanar = variables.length === 2 && system.differentialCount === system.size;
      if (!isPlanar || slots.includes(-1) || slots[0] === slots[1]) return undefined;
      state.set(system.initial);
      state[system.size] = system.start;
      const field = slots.map((slot): PlaneRate => (x, y) => {
        state[slots[0]] = x;
        state[slots[1]] = y;
        kernels.allRates();
        return rates[slot];
      });
      const shown = viewShowing(field, view);
      return {
        view: shown,
        lines: field.map((rate) => zeroLine(rate, shown, CELLS)),
        ...(readsBeyond(system, slots) && { time: system.start }),
      };
    },
    { withoutPools: true },
  );
}

/** Whether the rates read anything else that changes: time, or a parameter that events set. */
function readsBeyond(system: System, slots: number[]): boolean {
  const program = withIntermediates(system, rateAssignments(system, 'all'));
  return reachable(program.map(({ value }) => value)).some((node) => {
    if (node.op !== 'load' || node.access.array !== STATE) return false;
    const read = node.access.slots;
    return (typeof read === 'number' ? [read] : [...read]).some((slot) => !slots.includes(slot));
  });
}

/** The narrowest view around the given one that shows as many nullclines as any does. */
function viewShowing(field: PlaneRate[], view: PlaneView): PlaneView {
  let [best, bestCount] = [view, 0];
  for (let doublings = 0; doublings <= MAX_DOUBLINGS && bestCount < field.length; doublings++) {
    const widen = ({ name, range: [min, max] }: PlaneView[0]): PlaneView[0] => {
      const width = Math.min(2 ** doublings * (max - min), MAX_WIDTH * Math.max(-min, max));
      const margin = (width - (max - min)) / 2;
      return { name, range: [min - margin, max + margin] };
    };
    const wider: PlaneView = [widen(view[0]), widen(view[1])];
    const count = field.filter((rate) => zeroLine(rate, wider, SURVEY_CELLS).x.some(Number.isFinite)).length;
    if (count > bestCount) [best, bestCount] = [wider, count];
  }
  return best;
}

/** Marching squares finds the edges of the grid along which the sign changes, and bisection the root on each. */
function zeroLine(rate: PlaneRate, view: PlaneView, cells: number): Nullclines['lines'][number] {
  const pointAt = (place: number[]): number[] =>
    view.map(({ range: [min, max] }, axis) => min + ((max - min) * place[axis]) / cells);
  const rateAt = (place: number[]): number => rate(...(pointAt(place) as [number, number]));
  const side = cells + 1;
  const grid = Array.from({ length: side * side }, (_, i) => rateAt([i % side, Math.floor(i / side)]));
  const { coordinates } = contours().size([side, side]).smooth(false).contour(grid, 0);
  const gap = [NaN, NaN];
  const points = coordinates.flat().flatMap((ring) => [
    ...ring.map((vertex) => {
      // The library puts a value at the centre of its cell, and closes a region beyond the outermost ones.
      const [from, to] = [Math.floor, Math.ceil].map((round) => vertex.map((at) => round(at - 0.5)));
      const root = Math.min(...from) >= 0 && Math.max(...to) <= cells && rootBetween(rateAt, from, to);
      return root ? pointAt(root) : gap;
    }),
    gap,
  ]);
  const kept = points.filter((point, i) => point !== gap || (i > 0 && points[i - 1] !== gap));
  return { x: kept.map(([x]) => x), y: kept.map(([, y]) => y) };
}

function rootBetween(
  rateAt: (place: number[]) => number,
  from: number[],
  to: number[],
): number[] | undefined {
  const change = (): number => Math.abs(rateAt(to) - rateAt(from));
  const [before, startsAbove] = [change(), rateAt(from) >= 0];
  for (let left = BISECTIONS; left > 0; left--) {
    const middle = from.map((at, axis) => (at + to[axis]) / 2);
    if (rateAt(middle) >= 0 === startsAbove) from = middle;
    else to = middle;
  }
  return Number.isFinite(before) && change() <= SHRINKAGE * before ? from : undefined;
}
