import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import type { HmmScheme } from '../../run/schemes.js';
import { EulerManifold } from '../manifold/euler-manifold.js';
import { eulerOf, Euler } from '../manifold/euler.js';
import { exactSolver } from '../manifold/exact.js';
import { DifferenceManifold, type Manifold } from '../manifold/manifold.js';
import type { MicroSolver } from '../manifold/micro-solver.js';
import { Newton } from '../manifold/newton.js';
import { TaylorManifold } from '../series/taylor-manifold.js';
import { type TimeScales, perLevel } from './guide.js';

/** A scheme of the paper with every choice made, and the means to build its parts. */
export class HmmPlan {
  /** K, and K + L. */
  readonly base: number;
  readonly top: number;
  readonly dt: number;
  /** The step of each coarse grid, in fine steps. */
  readonly strides: number[] = [];
  readonly degrees: number[];
  readonly correct: SchemeSettings['correct'];

  constructor(
    readonly kernels: Kernels,
    { base, levels }: HmmScheme,
    readonly settings: SchemeSettings,
    readonly scales: TimeScales,
  ) {
    this.base = base;
    this.top = base + levels;
    this.dt = settings.dt ?? NaN;
    for (const ratio of perLevel(settings.ratio, levels))
      this.strides.push(ratio * (this.strides.at(-1) ?? 1));
    this.degrees = perLevel(settings.degree, levels);
    this.correct = settings.correct;
  }

  /** The layer is crossed well below the scheme's own error. */
  get layerTolerance(): number {
    return Math.min(1e-6, Math.max(1e-13, 1e-3 * (this.scales.fast / this.scales.slow) ** (this.top + 1)));
  }

  microSolver(): MicroSolver {
    const { micro, microStep = NaN, microSteps = NaN } = this.settings;
    if (micro === 'euler') return eulerOf(this.kernels, microStep, microSteps, this.scales.fastest);
    return micro === 'exact' ? exactSolver(this.kernels) : new Newton(this.kernels);
  }

  /** The scheme's manifold; by default with Newton, whose result does not depend on where it was before. */
  manifold(micro: MicroSolver = new Newton(this.kernels)): Manifold {
    const { eta = NaN, derivative } = this.settings;
    if (derivative === 'taylor') return new TaylorManifold(this.kernels, micro, this.top, this.scales.slow);
    const isCentral = derivative === 'central';
    return micro instanceof Euler
      ? new EulerManifold(this.kernels, micro, this.top, eta, isCentral)
      : new DifferenceManifold(this.kernels, micro, this.top, eta, isCentral);
  }
}
