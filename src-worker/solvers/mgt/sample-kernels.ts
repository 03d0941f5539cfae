/** Moves between the sampler's vectors and the series. On a large model these passes would cost more than the sweeps. */
import type { Kernel } from '../../compile/compile.js';
import { perKernels } from '../../compile/kernels.js';
import { Graph, type Assignment } from '../../system/graph.js';
import { loadAt, placesIn, storeAt } from '../../system/vector-code.js';
import { ScalePrograms } from '../core/error-scale.js';
import type { PowerSeries } from '../series/series.js';

/** The slots of `scalars`: one that is given, and two that are found. */
export const [PER_UNIT, CHANGE, LARGEST] = [0, 1, 2];

export const samplerArraysOf = perKernels(({ system, workspace }) => ({
  point: workspace.numbers(system.size + 1),
  scalars: workspace.numbers(3),
}));

export const sampleOf = perKernels(({ system, workspace }, _order: number) => workspace.numbers(system.size));

/** Starts the series at the point, with fast variables that stand still. */
export const loaderOf = perKernels((kernels, series: PowerSeries): Kernel => {
  const { slowCount, size } = kernels.system;
  const graph = new Graph();
  const coefficients = Object.fromEntries(series.coefficients.map((array, j) => [j, array]));
  const fast = placesIn(slowCount, size);
  const program = [
    ...placesIn(0, size + 1).map((place) => storeAt('0', place, loadAt(graph, 'point', place))),
    ...Object.keys(coefficients)
      .slice(1)
      .flatMap((array) => fast.map((place) => storeAt(array, place, graph.zero))),
  ];
  return kernels.compile([program], { ...coefficients, ...samplerArraysOf(kernels) });
});

/**
 * Reads the sample of an order from the series, and its largest entry. For order 0 it moves the point to the root, and
 * finds that change in tolerances.
 */
export const readerOf = perKernels((kernels, series: PowerSeries, order: number): Kernel => {
  const { slowCount, size } = kernels.system;
  const graph = new Graph();
  const { mul } = graph;
  const into = (slots: number, { target: { domain }, value }: Assignment): Assignment => ({
    ...storeAt('scalars', { slots, domain }, graph.apply('magnitude', value)),
    accumulate: 'larger',
  });
  const perUnit = loadAt(graph, 'scalars', { slots: PER_UNIT });
  const slow = placesIn(0, slowCount).flatMap((place) => {
    const rate = storeAt('sample', place, mul(loadAt(graph, 'slopes', place), perUnit));
    return [rate, into(LARGEST, rate)];
  });
  const fast = placesIn(slowCount, size).flatMap((place) => {
    const [root, guess, weight] = ['values', 'point', 'weights'].map((name) => loadAt(graph, name, place));
    const value = storeAt('sample', place, root);
    if (order > 0) return [value, into(LARGEST, value)];
    // The weights are those of the guess, which may be zero.
    const own = mul(loadAt(graph, 'tolerance'), graph.apply('magnitude', root));
    const moved = graph.div(graph.sub(root, guess), graph.apply('larger', graph.div(graph.one, weight), own));
    return [value, into(CHANGE, { ...value, value: moved }), storeAt('point', place, root)];
  });
  const zeros = [CHANGE, LARGEST].map((slots) => storeAt('scalars', { slots }, graph.zero));
  const [values, slopes] = series.coefficients;
  return kernels.compile([[...zeros, ...slow, ...fast]], {
    ...ScalePrograms.of(kernels).arrays,
    ...samplerArraysOf(kernels),
    values,
    slopes,
    sample: sampleOf(kernels, order),
  });
});

/** Sets the slow entries of `out` to a − b. */
export const differenceOf = perKernels(
  (kernels, out: Float64Array, a: Float64Array, b: Float64Array): Kernel => {
    const graph = new Graph();
    const program = placesIn(0, kernels.system.slowCount).map((place) =>
      storeAt('out', place, graph.sub(loadAt(graph, 'a', place), loadAt(graph, 'b', place))),
    );
    return kernels.compile([program], { out, a, b });
  },
);
