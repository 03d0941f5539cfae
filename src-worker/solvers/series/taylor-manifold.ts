import { perKernels, type Kernels } from '../../compile/kernels.js';
import { copy, firstNotFinite, vectors } from '../../linalg/vectors.js';
import { loadState, type Manifold } from '../manifold/manifold.js';
import { FastSystem, driftOf, type MicroSolver } from '../manifold/micro-solver.js';
import { PowerSeries } from './series.js';

const seriesOf = perKernels((kernels, order: number) => new PowerSeries(kernels, order, 'given'));

/** The slow manifold with exact derivatives along the flow: order K takes K + 1 micro-solves, and no η. */
export class TaylorManifold implements Manifold {
  readonly gamma: Float64Array[];
  readonly field: Float64Array[];
  readonly guess: Float64Array;
  reached = -1;
  private readonly series: PowerSeries;
  private readonly linear: FastSystem;
  private readonly drift: Float64Array;

  /** `timeScale` keeps high coefficients within the range of numbers. */
  constructor(
    private readonly kernels: Kernels,
    private readonly micro: MicroSolver,
    highestOrder: number,
    private readonly timeScale: number,
  ) {
    const { size, slowCount, initial } = kernels.system;
    this.series = seriesOf(kernels, highestOrder);
    this.linear = new FastSystem(kernels);
    this.drift = driftOf(kernels);
    this.gamma = vectors(highestOrder + 1, size);
    this.field = vectors(highestOrder + 1, slowCount);
    this.guess = initial.slice();
  }

  evaluate(point: Float64Array, order: number): boolean {
    const { kernels, series, drift, gamma, timeScale } = this;
    const { slowCount, differentialCount, size } = kernels.system;
    const { coefficients } = series;
    series.unit = timeScale;
    for (let j = 1; j <= order + 1; j++) for (let i = slowCount; i < size; i++) coefficients[j][i] = 0;
    this.reached = -1;
    for (let sweep = 0; ; sweep++) {
      for (let i = slowCount; i < differentialCount; i++) drift[i] = coefficients[1][i] / timeScale;
      loadState(kernels, point, sweep === 0 ? this.guess : gamma[sweep - 1]);
      if (!this.micro.solve() || firstNotFinite(kernels.state) >= 0) return false;
      copy(kernels.state, gamma[sweep], slowCount, size);
      if (sweep === 0) copy(gamma[0], this.guess, slowCount, size);
      this.reached = sweep;
      if (sweep === order) return true;
      if (!this.linear.linearise()) return false;
      copy(kernels.state, coefficients[0], 0, size + 1);
      series.sweep(this.linear, order - sweep);
      for (let i = 0; i < slowCount; i++) this.field[sweep][i] = coefficients[1][i] / timeScale;
    }
  }
}
