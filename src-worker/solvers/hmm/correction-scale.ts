import { invoke } from '../../compile/compile.js';
import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, vectors } from '../../linalg/vectors.js';
import { DifferenceManifold, slowField } from '../manifold/manifold.js';
import { Newton } from '../manifold/newton.js';

/** The order of the differences, which is that of the error of a cubic extrapolation. */
const ORDER = 4;
/** η as a share of the pilot's step. */
const DIFFERENCE_SHARE = 1e-3;
/** Round-off is this many times its first-order bound at most. */
const NOISE_MARGIN = 100;
/** The pilot's steps stay within this share of the time scale, so that the differences stand for derivatives. */
const RESOLVING = 0.5;
/** Default coarse steps are about a fifth of the slow time scale at most, so a correction may vary this many times faster. */
const LEEWAY = 4;

/**
 * How fast the correction δ₁ = F₁ − F₀ varies along a pilot solve: τ = (max |δ| / max |δ''''|)^¼. It can vary far
 * faster than the slow variables, since a forcing may act through the lag of the fast ones alone.
 */
export class CorrectionScale {
  longestStep = Infinity;
  private readonly manifold: DifferenceManifold;
  private readonly times: number[] = [];
  /** Divided differences that end at the last sample, of orders 0 to 4. */
  private readonly differences: Float64Array[];
  private readonly peak: Float64Array;
  private readonly roughness: Float64Array;

  constructor(private readonly kernels: Kernels) {
    this.manifold = new DifferenceManifold(kernels, new Newton(kernels), 1, NaN, true);
    [this.peak, this.roughness, ...this.differences] = vectors(ORDER + 3, kernels.system.slowCount);
  }

  /** Takes a point that a step has led to, with Γ₀ and the rate of attraction there. */
  sample(point: Float64Array, root: Float64Array, rate: number, step: number): void {
    const { kernels, manifold, times, differences, peak, roughness } = this;
    manifold.eta = DIFFERENCE_SHARE * step;
    manifold.guess.set(root);
    if (!manifold.evaluate(point, 1)) return;
    const [lower, upper] = manifold.field;
    slowField(kernels, point, manifold.gamma[1], upper);
    const roundOff = kernels.roundOff();
    invoke(roundOff.kernel);
    if (times.unshift(point[kernels.system.size]) > ORDER + 1) times.pop();
    const shortestGap = Math.min(...times.slice(1).map((time, k) => times[k] - time));
    let fastest = 0;
    for (let i = 0; i < peak.length; i++) {
      let value = upper[i] - lower[i];
      peak[i] = Math.max(peak[i], Math.abs(value));
      for (let order = 0; order < times.length; order++) {
        const earlier = differences[order][i];
        differences[order][i] = value;
        value = (value - earlier) / (times[0] - times[order + 1]);
      }
      const noise =
        NOISE_MARGIN * PRECISION * roundOff.values[i] * (1 + 1 / (rate * DIFFERENCE_SHARE * shortestGap));
      const derivative = 24 * Math.abs(differences[ORDER][i]);
      if (!(derivative * shortestGap ** ORDER > 2 ** ORDER * noise)) continue;
      roughness[i] = Math.max(roughness[i], derivative);
      fastest = Math.max(fastest, derivative / peak[i]);
    }
    // A jump stays among the last samples for a few steps, and must not shrink them without end.
    this.longestStep = Math.max(RESOLVING * fastest ** (-1 / ORDER), step / 2);
  }

  /** No difference may reach across a switch. */
  interrupt(): void {
    this.times.length = 0;
    this.differences[ORDER].fill(0);
    this.longestStep = Infinity;
  }

  /** The longest slow time scale from which default steps would resolve the correction. */
  timeScale(): number {
    const { peak, roughness } = this;
    return (
      LEEWAY *
      peak.reduce(
        (least, size, i) => Math.min(least, (size / roughness[i]) ** (1 / ORDER) || Infinity),
        Infinity,
      )
    );
  }
}
