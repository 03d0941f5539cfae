import type { Arrays } from '../../compile/function-writer.js';
import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY } from '../../linalg/vectors.js';
import { Graph, type Assignment, type Node } from '../../model/graph.js';
import type { System } from '../../model/system.js';
import { loadAt, placesIn, storeAt, type Place } from '../../model/vector-code.js';

/** How much of its size a variable keeps from one step to the next, so that crossing zero costs nothing. */
const MEMORY = 0.6;
/** Nothing is resolved that is smaller than this share of the largest variable. */
export const NEGLIGIBLE = 1e-30;
/** Yet this share of the smallest initial value is, as far as a variable that leaves zero can be followed down. */
const [BELOW_SMALLEST_START, BELOW_LARGEST_START] = [1e-20, 1e-80];
const NOISE_MARGIN = 4;
const MOST_NORMS = 4;

/** A variable in huge units, or one that explodes, must not put the others out of sight. */
function coarsestResolution({ initial }: System): number {
  const sizes = initial
    .map(Math.abs)
    .filter((size) => size > 0)
    .sort();
  if (sizes.length === 0) return Infinity;
  return Math.max(BELOW_SMALLEST_START * sizes[0], BELOW_LARGEST_START * sizes[sizes.length - 1]);
}

/** A vector, as the expression for each stretch of it. */
type Vector = (place: Place) => Node;

/** The arithmetic of `ErrorScale`, as programs that a solver can make part of its own kernels. */
export class ScalePrograms {
  readonly graph = new Graph();
  readonly places: Place[];
  readonly arrays: Arrays;

  constructor(kernels: Kernels) {
    const { size } = kernels.system;
    const lengths = { sizes: size, weights: size, noise: size, tolerance: 1, coarsest: 1, norms: MOST_NORMS };
    this.arrays = Object.fromEntries(
      Object.entries(lengths).map(([name, length]) => [name, kernels.workspace.numbers(length)]),
    );
    this.places = placesIn(0, size);
  }

  static of(kernels: Kernels): ScalePrograms {
    return kernels.once('error scale', () => new ScalePrograms(kernels));
  }

  vector(array: string): Vector {
    return (place) => loadAt(this.graph, array, place);
  }

  /** The size below which a variable of this state is not resolved. */
  resolutionOf(state: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < state.length; i++) largest = Math.max(largest, Math.abs(state[i]));
    return Math.min(NEGLIGIBLE * largest, this.arrays.coarsest[0]);
  }

  /** Takes note of an accepted state. */
  remember(state: Vector): Assignment[] {
    const { graph } = this;
    const faded: Vector = (place) => graph.mul(graph.constant(MEMORY), loadAt(graph, 'sizes', place));
    return this.places.map((place) => storeAt('sizes', place, this.larger(faded(place), state(place))));
  }

  /** Sets the weights, which are the inverses of the errors allowed, for a step from the remembered state to the given one. */
  weigh(end: Vector): Assignment[][] {
    const { graph } = this;
    const size: Vector = (place) => this.larger(loadAt(graph, 'sizes', place), end(place));
    const limits = [graph.mul(graph.constant(NEGLIGIBLE), loadAt(graph, 'norms')), loadAt(graph, 'coarsest')];
    const resolution = graph.neg(graph.apply('larger', ...limits.map((limit) => graph.neg(limit))));
    const floor = graph.add(resolution, graph.constant(TINY));
    const weights = this.places.map((place) => {
      const allowed = graph.mul(loadAt(graph, 'tolerance'), graph.add(size(place), floor));
      const noise = graph.mul(graph.constant(NOISE_MARGIN * PRECISION), loadAt(graph, 'noise', place));
      return storeAt('weights', place, graph.div(graph.one, graph.add(allowed, noise)));
    });
    return [this.largest([size]), weights];
  }

  /** Sets `norms` to the largest weighted entry of each vector, or to NaN if one is. */
  measure(...vectors: Vector[]): Assignment[] {
    const { graph } = this;
    return this.largest(
      vectors.map(
        (vector) => (place) =>
          graph.mul(graph.apply('magnitude', vector(place)), loadAt(graph, 'weights', place)),
      ),
    );
  }

  private largest(vectors: Vector[]): Assignment[] {
    const { graph } = this;
    return [
      ...vectors.map((_, slots) => storeAt('norms', { slots }, graph.zero)),
      ...this.places.flatMap((place) =>
        vectors.map((vector, slots): Assignment => ({
          ...storeAt('norms', { slots, domain: place.domain }, vector(place)),
          accumulate: 'larger',
        })),
      ),
    ];
  }

  private larger(size: Node, value: Node): Node {
    return this.graph.apply('larger', size, this.graph.apply('magnitude', value));
  }
}

/**
 * What counts as an error of 1. Each variable is held to the tolerance relative to its own recent size, with no
 * absolute tolerance to choose, so a model's units do not matter. A new one takes over the memory of the last.
 */
export class ErrorScale {
  /** The round-off of each variable in one step, in units of the machine precision. Solvers keep it current. */
  readonly noise: Float64Array;
  /** What the programs have last measured. */
  readonly norms: Float64Array;
  /** The inverses of the errors allowed in the last try. */
  readonly weights: Float64Array;

  constructor(
    kernels: Kernels,
    readonly tolerance: number,
  ) {
    const { arrays } = ScalePrograms.of(kernels);
    for (const array of Object.values(arrays)) array.fill(0);
    ({ noise: this.noise, norms: this.norms, weights: this.weights } = arrays);
    arrays.tolerance[0] = tolerance;
    arrays.coarsest[0] = coarsestResolution(kernels.system);
    arrays.sizes.set(kernels.system.initial.map(Math.abs));
  }
}
