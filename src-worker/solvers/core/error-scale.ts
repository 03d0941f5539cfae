import type { Arrays } from '../../compile/function-writer.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY } from '../../linalg/vectors.js';
import { Graph, type Assignment, type Node } from '../../system/graph.js';
import type { System } from '../../system/system.js';
import { selfVanishingSlots } from '../../system/vanishing.js';
import { loadAt, placesIn, storeAt, sumOf, unlessConstrained, type Place } from '../../system/vector-code.js';

/** How much of its size a variable keeps from one step to the next, so that crossing zero costs nothing. */
const MEMORY = 0.6;
/** But no more than this many times its last value, or a decay would loosen its own tolerance and so take ever longer steps. */
const MAX_MEMORY = 4;
/** Nothing is resolved that is smaller than this share of the largest variable. */
export const FLOOR_SHARE = 1e-30;
/** Yet this share of the smallest initial value is, as far as a variable that leaves zero can be followed down. */
const [BELOW_SMALLEST_START, BELOW_LARGEST_START] = [1e-20, 1e-80];
/** The error allowed for each unit of round-off, with a margin. */
const NOISE_UNIT = 4 * PRECISION;
const MAX_NORMS = 4;
/** A species that a pool stands for may be off by this many tolerances, but asks no more of a fast variable than this share. */
const [SPECIES_LEEWAY, TIGHTEST_PARTNER] = [30, 1e-12];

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
export type Vector = (place: Place) => Node;

const scaleProgramsOf = perKernels((kernels): ScalePrograms => new ScalePrograms(kernels));
const selfVanishingOf = perKernels(({ system }) => selfVanishingSlots(system));

/** The arithmetic of `ErrorScale`, as programs that a solver can make part of its own kernels. */
export class ScalePrograms {
  readonly graph = new Graph();
  readonly places: Place[];
  readonly arrays: Arrays;
  private readonly pools: System['pools'];
  private readonly system: System;

  constructor(kernels: Kernels) {
    const { size } = kernels.system;
    const lengths = {
      sizes: size,
      weights: size,
      noise: size,
      noiseShare: size,
      floored: size,
      tolerance: 1,
      coarsest: 1,
      norms: MAX_NORMS,
    };
    this.arrays = Object.fromEntries(
      Object.entries(lengths).map(([name, length]) => [name, kernels.workspace.numbers(length)]),
    );
    this.places = placesIn(0, size);
    this.system = kernels.system;
    this.pools = kernels.system.pools;
  }

  static of(kernels: Kernels): ScalePrograms {
    return scaleProgramsOf(kernels);
  }

  vector(array: string): Vector {
    return (place) => loadAt(this.graph, array, place);
  }

  /** The size below which a variable of this state is not resolved. */
  resolutionOf(state: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < state.length; i++) largest = Math.max(largest, Math.abs(state[i]));
    return Math.min(FLOOR_SHARE * largest, this.arrays.coarsest[0]);
  }

  /** Whether a variable is below the floor that `resolutionOf` gives, and is subject to it. */
  isLost(slot: number, value: number, floor: number): boolean {
    return Math.abs(value) <= floor * this.arrays.floored[slot];
  }

  /** Moves the state in `array` to the end of an accepted step, and takes note of it. */
  accept(array: string, end: Vector): Assignment[] {
    const { graph } = this;
    const holds = (margin: Node, then: Node, otherwise: Node): Node =>
      graph.apply('select', graph.apply('step', margin), then, otherwise);
    return this.places.flatMap((place) => {
      const [from, size, weight, floored] = [array, 'sizes', 'weights', 'floored'].map((name) =>
        loadAt(graph, name, place),
      );
      const to = end(place);
      // A species that dies out must not turn negative by an error that is too small to be controlled.
      const isResolved = graph.sub(graph.mul(graph.neg(to), weight), graph.one);
      const alive = holds(from, holds(to, to, holds(isResolved, to, graph.zero)), to);
      const kept = holds(graph.sub(graph.apply('magnitude', to), graph.constant(TINY)), alive, graph.zero);
      const before = graph.mul(graph.constant(MAX_MEMORY), graph.apply('magnitude', from));
      const faded = graph.mul(floored, this.smaller(graph.mul(graph.constant(MEMORY), size), before));
      return [
        storeAt('sizes', place, this.larger(faded, kept)),
        // What has underflowed has no relative accuracy left to keep.
        storeAt('floored', place, graph.apply('select', kept, floored, graph.one)),
        // Rounding a constrained variable to zero would break its constraint.
        storeAt(array, place, unlessConstrained(graph, this.system, place, kept, to)),
      ];
    });
  }

  /** Sets the weights, which are the inverses of the errors allowed, for a step from the remembered state to the given one. */
  weigh(end: Vector): Assignment[][] {
    const { graph } = this;
    const { add, mul } = graph;
    const size: Vector = (place) => this.larger(loadAt(graph, 'sizes', place), end(place));
    const floor = this.smaller(
      mul(graph.constant(FLOOR_SHARE), loadAt(graph, 'norms')),
      loadAt(graph, 'coarsest'),
    );
    const weights = this.places.map((place) => {
      const at = (array: string): Node => loadAt(graph, array, place);
      const reach = add(size(place), add(mul(floor, at('floored')), graph.constant(TINY)));
      // Round-off is measured only now and then, and must fade with a variable that has shrunk since.
      const noise = this.smaller(at('noise'), mul(at('noiseShare'), reach));
      const allowed = add(mul(loadAt(graph, 'tolerance'), reach), mul(graph.constant(NOISE_UNIT), noise));
      return storeAt('weights', place, graph.div(graph.one, allowed));
    });
    return [
      this.largest(this.places, [size]),
      weights,
      ...(this.pools.length > 0 ? [this.tightenPartners(end)] : []),
    ];
  }

  /** A species that is its pool less fast variables has their errors. So they are held tighter where it is far the smaller. */
  private tightenPartners(end: Vector): Assignment[] {
    const { graph } = this;
    const { mul, div } = graph;
    const sizeOf = (value: Node, share: Node): Node =>
      graph.add(mul(share, graph.apply('magnitude', value)), graph.constant(TINY));
    const leeway = mul(graph.constant(SPECIES_LEEWAY), loadAt(graph, 'tolerance'));
    return this.pools.flatMap(({ slot, partners }) => {
      const rest = sumOf(
        graph,
        partners.map((partner) => mul(graph.copy(partner.weight), end({ slots: partner.slot }))),
      );
      const allowed = sizeOf(graph.sub(end({ slots: slot }), rest), leeway);
      return partners.map(({ slot: slots, weight }): Assignment => {
        const wanted = div(graph.apply('magnitude', graph.copy(weight)), allowed);
        const utmost = div(graph.one, sizeOf(end({ slots }), graph.constant(TIGHTEST_PARTNER)));
        return { ...storeAt('weights', { slots }, this.smaller(wanted, utmost)), accumulate: 'larger' };
      });
    });
  }

  /** Sets `norms` to the largest weighted entry of each vector, or to NaN if one is. */
  measure(...vectors: Vector[]): Assignment[] {
    return this.measureIn(this.places, ...vectors);
  }

  measureIn(places: Place[], ...vectors: Vector[]): Assignment[] {
    const { graph } = this;
    return this.largest(
      places,
      vectors.map(
        (vector) => (place) =>
          graph.mul(graph.apply('magnitude', vector(place)), loadAt(graph, 'weights', place)),
      ),
    );
  }

  private largest(places: Place[], vectors: Vector[]): Assignment[] {
    const { graph } = this;
    return [
      ...vectors.map((_, slots) => storeAt('norms', { slots }, graph.zero)),
      ...places.flatMap((place) =>
        vectors.map((vector, slots): Assignment => ({
          ...storeAt('norms', { slots, domain: place.domain }, vector(place)),
          accumulate: 'larger',
        })),
      ),
    ];
  }

  private smaller(a: Node, b: Node): Node {
    const { graph } = this;
    return graph.neg(graph.apply('larger', graph.neg(a), graph.neg(b)));
  }

  private larger(size: Node, value: Node): Node {
    return this.graph.apply('larger', size, this.graph.apply('magnitude', value));
  }
}

/**
 * What counts as an error of 1. Each variable is held to the tolerance relative to its own recent size, with no
 * absolute tolerance to choose, so a model's units do not matter. A variable whose rate vanishes with it has neither
 * a floor nor a memory, so it keeps its relative accuracy until it underflows. A new scale takes over the arrays of the last.
 */
export class ErrorScale {
  /** The round-off of each variable in one step, in units of the machine precision. Solvers set it, then call `adoptNoise`. */
  readonly noise: Float64Array;
  /** What the programs have last measured. */
  readonly norms: Float64Array;
  /** The inverses of the errors allowed in the last try. */
  readonly weights: Float64Array;
  private readonly sizes: Float64Array;
  private readonly noiseShare: Float64Array;

  /** The variables in `followed` are treated as if their rates vanished with them. */
  constructor(
    kernels: Kernels,
    readonly tolerance: number,
    followed: readonly number[] = [],
  ) {
    const { arrays } = ScalePrograms.of(kernels);
    for (const array of Object.values(arrays)) array.fill(0);
    ({ noise: this.noise, norms: this.norms, weights: this.weights } = arrays);
    ({ sizes: this.sizes, noiseShare: this.noiseShare } = arrays);
    arrays.tolerance[0] = tolerance;
    arrays.coarsest[0] = coarsestResolution(kernels.system);
    arrays.sizes.set(kernels.system.initial.map(Math.abs));
    arrays.floored.fill(1);
    for (const slot of selfVanishingOf(kernels)) if (this.sizes[slot] > 0) arrays.floored[slot] = 0;
    for (const slot of followed) arrays.floored[slot] = 0;
  }

  adoptNoise(): void {
    const { noise, noiseShare, sizes } = this;
    for (let i = 0; i < noise.length; i++) noiseShare[i] = noise[i] / (sizes[i] + TINY);
  }

  /** Whether this much noise would add noticeably to the error that a variable is allowed. */
  wouldLoosen(slot: number, noise: number): boolean {
    return NOISE_UNIT * (noise - 2 * this.noise[slot]) > 0.1 * this.tolerance * this.sizes[slot];
  }
}
