/**
 * The arithmetic of a history. It holds modified divided differences (Shampine and Gordon, Computer Solution of Ordinary
 * Differential Equations, 1975): with ψⱼ the distance back to node j, φⱼ = ψ₁⋯ψⱼ·f[t₀, …, tⱼ], and P(t₀ + τ) = Σ βⱼφⱼ with
 * βⱼ = Π (τ + ψₘ₋₁)/ψₘ. A kernel goes through all the differences and weighs those not in use by 0, so one serves every order.
 */
import type { Kernel } from '../../compile/compile.js';
import type { Arrays } from '../../compile/function-writer.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { Graph, type Assignment, type Node } from '../../system/graph.js';
import { loadAt, placesIn, storeAt, sumOf, type Place } from '../../system/vector-code.js';
import { ScalePrograms } from '../core/error-scale.js';

/** How the first difference left out, φⱼ for j terms, turns into an error. */
export interface ErrorRule {
  /** By the number of terms: for the slow entries and, if the history has any, for the fast ones. */
  slow: Float64Array;
  fast?: Float64Array;
  /** Whether the slow entries are rates, whose error is multiplied by the step. */
  integrates: boolean;
  minTerms: number;
  maxTerms: number;
  /** The next step aims at this error. */
  target: number;
}

/** The slots of `controls`. */
export const [REACH, TERMS] = [0, 1];

const differenceOf = (j: number): string => `difference${j}`;

/** Histories that live at the same time differ in their `place`. */
export const historyKernelsOf = perKernels(
  (kernels, rule: ErrorRule, _place: number): HistoryKernels => new HistoryKernels(kernels, rule),
);

export class HistoryKernels {
  readonly arrays: Arrays;
  /** Takes `sample` at the reach, and sets the `errors` that each number of terms would make at even steps of that length. */
  readonly push: Kernel;
  /** Sets `value` to P at the reach, and `derived` to the slow entries' integral or slope. */
  readonly look: Kernel;
  private readonly count: number;
  private readonly graph = new Graph();
  private readonly indices: number[];

  constructor(
    private readonly kernels: Kernels,
    private readonly rule: ErrorRule,
  ) {
    const { system, workspace } = kernels;
    const count = (this.count = rule.fast ? system.size : system.slowCount);
    const width = rule.maxTerms + 1;
    this.indices = Array.from({ length: width }, (_, j) => j);
    const lengths = {
      controls: 2,
      ...Object.fromEntries(
        ['distances', 'inverses', 'present', 'gains', 'slowNorms', 'fastNorms', 'errors'].map((name) => [
          name,
          width,
        ]),
      ),
      ...Object.fromEntries(this.indices.map((j) => [differenceOf(j), count])),
      sample: count,
      value: count,
      derived: system.slowCount,
    };
    this.arrays = Object.fromEntries(
      Object.entries(lengths).map(([name, length]) => [name, workspace.numbers(length)]),
    );
    const { weights } = ScalePrograms.of(kernels).arrays;
    this.push = kernels.compile([this.differencing(), this.judging()], { ...this.arrays, weights });
    this.look = kernels.compile([this.looking()], this.arrays);
  }

  private at(array: string, slots: number): Node {
    return loadAt(this.graph, array, { slots });
  }

  /** τ + ψⱼ. */
  private span(j: number): Node {
    const reach = this.at('controls', REACH);
    return j === 0 ? reach : this.graph.add(reach, this.at('distances', j));
  }

  /** βⱼ/βⱼ₋₁, which is 0 for a node that is not there yet. */
  private ratio(j: number): Node {
    return this.graph.mul(this.span(j - 1), this.at('inverses', j));
  }

  private valueWeights(): Node[] {
    const weights = [this.graph.one];
    for (const j of this.indices.slice(1)) weights.push(this.graph.mul(weights[j - 1], this.ratio(j)));
    return weights;
  }

  /** `moments[q]` is the (q + 1)-fold integral of one basis polynomial, scaled. `gains` are those of the next one, times βⱼ. */
  private integralWeights(): { weights: Node[]; gains: Node[] } {
    const { graph } = this;
    const { mul, sub } = graph;
    const reach = this.span(0);
    let moments = [...this.indices, this.indices.length].map((q) => graph.constant(1 / (q + 1)));
    const [weights, gains]: Node[][] = [[], []];
    for (const j of this.indices) {
      const before = moments;
      const next = j > 0 && mul(reach, this.at('inverses', j));
      if (next)
        moments = before.slice(1).map((later, q) => sub(mul(this.ratio(j), before[q]), mul(next, later)));
      weights.push(mul(reach, moments[0]));
      gains.push(mul(reach, sub(moments[0], graph.div(mul(reach, moments[1]), this.span(j)))));
    }
    return { weights, gains };
  }

  private slopeWeights(values: Node[]): Node[] {
    const { graph } = this;
    const weights = [graph.zero];
    for (const j of this.indices.slice(1))
      weights.push(
        graph.add(graph.mul(weights[j - 1], this.ratio(j)), graph.mul(values[j - 1], this.at('inverses', j))),
      );
    return weights;
  }

  private looking(): Assignment[] {
    const { graph, indices } = this;
    const { slowCount } = this.kernels.system;
    const values = this.valueWeights();
    const { weights, gains = weights } = this.rule.integrates
      ? this.integralWeights()
      : { weights: this.slopeWeights(values), gains: undefined };
    const isUsed = (j: number): Node =>
      graph.apply('step', graph.sub(this.at('controls', TERMS), graph.constant(j + 0.5)));
    const sum = (factors: Node[], place: Place): Node =>
      sumOf(
        graph,
        indices.map((j) =>
          graph.mul(graph.mul(isUsed(j), factors[j]), loadAt(graph, differenceOf(j), place)),
        ),
      );
    return [
      ...indices.map((j) => storeAt('gains', { slots: j }, graph.div(gains[j], values[j]))),
      ...placesIn(0, slowCount).flatMap((place) => [
        storeAt('value', place, sum(values, place)),
        storeAt('derived', place, sum(weights, place)),
      ]),
      ...placesIn(slowCount, this.count).map((place) => storeAt('value', place, sum(values, place))),
    ];
  }

  /** Stores run from the last difference to the first, so that each is read before it is replaced. */
  private differencing(): Assignment[] {
    const { graph, indices } = this;
    const { slowCount } = this.kernels.system;
    const values = this.valueWeights();
    const later = indices.slice(1).reverse();
    const update = (place: Place, norms: string): Assignment[] => {
      const fresh = [loadAt(graph, 'sample', place)];
      for (const j of indices.slice(0, -1))
        fresh.push(graph.sub(fresh[j], graph.mul(values[j], loadAt(graph, differenceOf(j), place))));
      const measure = (array: string, j: number): Assignment => ({
        ...storeAt(
          array,
          { slots: j, domain: place.domain },
          graph.mul(graph.apply('magnitude', fresh[j]), loadAt(graph, 'weights', place)),
        ),
        accumulate: 'larger',
      });
      return [
        ...later.map((j) => measure(norms, j)),
        ...[...later, 0].map((j) => storeAt(differenceOf(j), place, fresh[j])),
      ];
    };
    return [
      ...later.flatMap((slots) =>
        ['slowNorms', 'fastNorms'].map((name) => storeAt(name, { slots }, graph.zero)),
      ),
      ...placesIn(0, slowCount).flatMap((place) => update(place, 'slowNorms')),
      ...placesIn(slowCount, this.count).flatMap((place) => update(place, 'fastNorms')),
      ...later.flatMap((j) => {
        const isPresent = j === 1 ? graph.one : this.at('present', j - 1);
        return [
          storeAt('inverses', { slots: j }, graph.div(isPresent, this.span(j - 1))),
          storeAt('distances', { slots: j }, this.span(j - 1)),
          storeAt('present', { slots: j }, isPresent),
        ];
      }),
    ];
  }

  private judging(): Assignment[] {
    const { graph, rule } = this;
    const { mul } = graph;
    const step = this.span(0);
    let evening = graph.one;
    return this.indices.slice(1).map((j) => {
      evening = mul(evening, mul(mul(graph.constant(j), step), this.at('inverses', j)));
      const slow = mul(
        mul(graph.constant(rule.slow[j]), rule.integrates ? step : graph.one),
        this.at('slowNorms', j),
      );
      const fast = mul(graph.constant(rule.fast?.[j] ?? 0), this.at('fastNorms', j));
      return storeAt('errors', { slots: j }, mul(evening, graph.apply('larger', slow, fast)));
    });
  }
}
