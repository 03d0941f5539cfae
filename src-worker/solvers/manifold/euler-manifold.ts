import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy } from '../../linalg/vectors.js';
import { EulerKernels, type Counted } from './euler-kernels.js';
import type { Euler } from './euler.js';
import type { FusedStages, Manifold } from './manifold.js';

const eulerKernelsOf = perKernels(
  (kernels, euler: Euler, eta: number, isCentral: boolean) =>
    new EulerKernels(kernels, euler, eta, isCentral),
);

/** The manifolds by differences and Euler's steps. It also finds the field of the top order. A run has only one. */
export class EulerManifold implements Manifold {
  readonly gamma: Float64Array[];
  readonly field: Float64Array[];
  readonly guess: Float64Array;
  reached = -1;
  readonly fused: FusedStages;
  private readonly code: EulerKernels;
  private readonly point: Float64Array;
  private readonly evaluations: Counted<Kernel>[] = [];
  private readonly laterStages: Counted<Kernel>[] = [];

  constructor(
    private readonly kernels: Kernels,
    private readonly euler: Euler,
    highestOrder: number,
    eta: number,
    isCentral: boolean,
  ) {
    const code = (this.code = eulerKernelsOf(kernels, euler, eta, isCentral));
    const { size, slowCount } = kernels.system;
    const byOrder = (name: string, length: number): Float64Array[] =>
      Array.from({ length: highestOrder + 1 }, (_, order) =>
        code.array(`${name} 0 ${order}`).subarray(0, length),
      );
    this.gamma = byOrder('gamma', size);
    this.field = byOrder('field', slowCount);
    this.guess = code.array('guess').subarray(0, size);
    this.point = code.array('point 0');
    const [start, slope, step, middle, end, increment] = [
      'start',
      'slope',
      'step',
      'middle',
      'end',
      'increment',
    ].map((name) => code.array(name).fill(0));
    const take = (order: number, correctsManifold: boolean): void =>
      this.run((this.laterStages[order] ??= code.laterStages(order, correctsManifold)));
    this.fused = { start, slope, step, middle, end, increment, take };
  }

  evaluate(point: Float64Array, order: number): boolean {
    const { slowCount, size } = this.kernels.system;
    copy(point, this.point, 0, slowCount);
    this.point[size] = point[size];
    this.run((this.evaluations[order] ??= this.code.evaluation(order)));
    this.reached = order;
    return true;
  }

  private run({ code, microSolves, fEvals }: Counted<Kernel>): void {
    const { counts } = this.kernels;
    counts.microSolves += microSolves;
    counts.gEvals += microSolves * this.euler.count;
    counts.fEvals += fEvals;
    invoke(code);
  }
}
