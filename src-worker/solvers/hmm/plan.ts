import type { SchemeSettings } from '../../base/types.js';
import type { Kernels } from '../../compile/kernels.js';
import { EulerManifold } from '../manifold/euler-manifold.js';
import { eulerOf, Euler } from '../manifold/euler.js';
import { exactSolver } from '../manifold/exact.js';
import { DifferenceManifold, type Manifold } from '../manifold/manifold.js';
import type { MicroSolver } from '../manifold/micro-solver.js';
import { Newton } from '../manifold/newton.js';
import { TaylorManifold } from '../series/taylor-manifold.js';
import { type Orders, type TimeScales, perLevel } from './guide.js';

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
    { base, levels }: Orders,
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
    const { micro } = this.settings;
    if (micro === 'euler') return this.euler();
    return micro === 'exact' ? exactSolver(this.kernels) : new Newton(this.kernels);
  }

  /** The run's own manifold, with its micro-solver. */
  manifold(): Manifold {
    const { kernels, top, settings } = this;
    return settings.micro === 'euler' && settings.derivative !== 'taylor'
      ? new EulerManifold(kernels, this.euler(), top, settings.eta ?? NaN, settings.derivative === 'central')
      : this.manifoldWith(this.microSolver());
  }

  /** The same by Newton's method, whose result does not depend on where it was before. */
  convergedManifold(): Manifold {
    return this.manifoldWith(new Newton(this.kernels));
  }

  private manifoldWith(micro: MicroSolver): Manifold {
    const { eta = NaN, derivative } = this.settings;
    return derivative === 'taylor'
      ? new TaylorManifold(this.kernels, micro, this.top, this.scales.slow)
      : new DifferenceManifold(this.kernels, micro, this.top, eta, derivative === 'central');
  }

  private euler(): Euler {
    const { microStep = NaN, microSteps = NaN } = this.settings;
    return eulerOf(this.kernels, microStep, microSteps, this.scales.fastest);
  }
}
