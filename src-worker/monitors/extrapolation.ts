import { formatNumber } from '../base/format.js';
import { invoke } from '../compile/compile.js';
import { PRECISION, vectors } from '../linalg/vectors.js';
import type { Diagnostic } from '../base/types.js';
import { OFF_GRID } from '../solvers/core/step-doubling.js';
import { slowField, type Manifold } from '../solvers/manifold/manifold.js';
import type { Multigrid } from '../solvers/hmm/multigrid.js';
import type { HmmPlan } from '../solvers/hmm/plan.js';

/** A correction that is missed by this share of itself, on average, no longer gains its order. */
const MAX_MISS = 0.3;
/** A miss below this many times the round-off of the first correction says nothing. */
const NOISE_MARGIN = 1e3;

/** Compares each coarse grid's polynomial with the true correction at times that lie on no grid. */
export class ExtrapolationMonitor {
  /** For each level and entry, the sums of |δ| and of the misses. */
  private readonly totals: Float64Array[];
  private readonly misses: Float64Array[];
  /** For each level, when a miss first exceeded the limit. */
  private readonly firstSeen: number[] = [];
  private readonly point: Float64Array;
  private readonly extrapolated: Float64Array[];
  private checks = 0;

  constructor(
    private readonly plan: HmmPlan,
    private readonly multigrid: Multigrid,
    private readonly manifold: Manifold,
  ) {
    const { size } = plan.kernels.system;
    this.totals = vectors(multigrid.grids.length, size);
    this.misses = vectors(multigrid.grids.length, size);
    this.point = new Float64Array(size + 1);
    this.extrapolated = vectors(2, size);
  }

  /** Looks inside the last step. `root` is Γ₀ at its end. */
  check(root: Float64Array): void {
    const { plan, manifold, point } = this;
    const { grids, steps, correctsManifold } = this.multigrid;
    if (!grids[0]?.isReady) return;
    const share = (++this.checks * OFF_GRID) % 1;
    steps.interpolate(steps.previousTime + share * (steps.time - steps.previousTime), point);
    manifold.guess.set(root);
    if (!manifold.evaluate(point, plan.top)) return;
    slowField(plan.kernels, point, manifold.gamma[plan.top], manifold.field[plan.top]);
    const roundOff = plan.kernels.roundOff();
    invoke(roundOff.kernel);
    const values = correctsManifold ? manifold.gamma : manifold.field;
    const amplification = 1 + plan.scales.fast / (plan.settings.eta ?? Infinity);
    grids.forEach((grid, level) => {
      if (!grid.isReady) return;
      const [middle, end] = this.extrapolated.map((vector) => vector.fill(0));
      grid.stepStart = steps.taken - 1;
      grid.stepLength = share * steps.share;
      grid.addTo(middle, end);
      const order = plan.base + level + 1;
      const [upper, lower, totals, misses] = [
        values[order],
        values[order - 1],
        this.totals[level],
        this.misses[level],
      ];
      for (let i = grid.first; i < grid.end; i++) {
        const unit = correctsManifold ? Math.abs(upper[i]) : roundOff.values[i];
        totals[i] += Math.abs(upper[i] - lower[i]) + NOISE_MARGIN * PRECISION * unit * amplification ** order;
        misses[i] += Math.abs(upper[i] - lower[i] - end[i]);
        if (misses[i] > MAX_MISS * totals[i]) this.firstSeen[level] ??= point[point.length - 1];
      }
    });
  }

  warnings(): Diagnostic[] {
    const level = this.misses.findIndex((misses, at) =>
      misses.some((miss, i) => miss > MAX_MISS * this.totals[at][i]),
    );
    if (level < 0) return [];
    const step = this.plan.strides[level] * this.plan.dt;
    return [
      {
        kind: 'macro-step',
        time: this.firstSeen[level],
        cause: `Coarse grid ${level + 1} misses its correction between the nodes: its step, ${formatNumber(step, 3)}, is too long, or is a multiple of a period of the solution.`,
        remedy: 'Lower the ratio or Δt, or use auto, which chooses its own steps.',
      },
    ];
  }
}
