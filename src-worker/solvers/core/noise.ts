import { invoke } from '../../compile/compile.js';
import type { Jacobian, Kernels, KernelOutput } from '../../compile/kernels.js';
import { ShiftedMatrix } from '../../linalg/shifted-matrix.js';
import { SparseLu } from '../../linalg/sparse-lu.js';
import { TINY, vectors } from '../../linalg/vectors.js';
import { Constraints } from './constraints.js';
import type { ErrorScale } from './error-scale.js';

/** Round-off is followed through one more link between variables for each so much trouble. */
const [TROUBLE_PER_LINK, MAX_TROUBLE] = [16, 128];
/** An explicit method measures round-off this seldom, which keeps it to about a hundredth of the work. */
export const STEPS_PER_NOISE_CHECK = 32;
/** Signs can cancel in one variable's response by chance, but seldom in several tries. */
const SIGN_PATTERNS = 3;

/**
 * The round-off that one step of length h leaves in each variable, given a bound ρ on that of the rates.
 *
 * A variable's own rate adds at most hρᵢ, or ρᵢ/|Jᵢᵢ| if it is stiff. One that starts from zero may hold little but the
 * round-off of those that drive it, so that is added where steps fail again and again. Sums of |Jᵢⱼ| grow without limit
 * round a loop of links, so what they add is capped by (I/h − J)⁻¹δ for some |δ| = ρ: the step's real response to errors
 * that the rates can have.
 */
export class Noise {
  step = NaN;
  /** Whether the last estimate has followed links between variables. */
  isLinked = false;
  private readonly roundOff: KernelOutput;
  private readonly constraints: Constraints | undefined;
  /** Rows from here on are constraints, which a shorter step does not damp. */
  readonly differentialCount: number;
  private trouble = 0;
  private failures = 0;
  /** Whether links have been followed since the trouble last grew, and have added nothing. */
  private isCleared = false;
  private response: StepResponse | undefined;

  constructor(
    kernels: Kernels,
    private readonly scale: ErrorScale,
  ) {
    this.roundOff = kernels.roundOff();
    this.constraints = Constraints.of(kernels);
    this.differentialCount = kernels.system.differentialCount;
  }

  get isTroubled(): boolean {
    return this.trouble >= TROUBLE_PER_LINK && !this.isCleared;
  }

  noteFailure(): void {
    if (++this.failures < 2) return;
    this.trouble = Math.min(this.trouble + TROUBLE_PER_LINK, MAX_TROUBLE);
    this.isCleared = false;
  }

  noteSuccess(): void {
    this.failures = 0;
    if (this.trouble > 0) this.trouble--;
  }

  /** Sets the scale's noise for a step from the kernels' state. */
  estimate(jacobian?: Jacobian): void {
    const { step } = this;
    const { noise } = this.scale;
    const own = this.roundOff.values;
    invoke(this.roundOff.kernel);
    for (let i = 0; i < noise.length; i++) {
      if (!(own[i] < Infinity)) own[i] = 0;
      noise[i] =
        own[i] / (1 / step + (jacobian ? Math.abs(jacobian.values[jacobian.pattern.diagonal[i]]) : 0));
    }
    this.constraints?.estimateNoise(noise);
    this.isLinked = this.isTroubled;
    if (jacobian && this.isLinked) this.isCleared = !this.followLinks(jacobian);
    this.scale.adoptNoise();
  }

  /** Whether that loosens any variable. */
  private followLinks(jacobian: Jacobian): boolean {
    const { scale, step } = this;
    const { values } = jacobian;
    const { rowStart, columns, diagonal } = jacobian.pattern;
    const own = this.roundOff.values;
    const linked = scale.noise.slice();
    for (let links = 1; links * TROUBLE_PER_LINK <= this.trouble; links++) {
      for (let i = 0; i < linked.length; i++) {
        let sum = own[i];
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
          if (at !== diagonal[i]) sum += Math.abs(values[at]) * linked[columns[at]];
        const damping = (i < this.differentialCount ? 1 / step : 0) + Math.abs(values[diagonal[i]]);
        linked[i] = sum < Infinity ? sum / (damping || TINY) : 0;
      }
    }
    if (!linked.some((noise, i) => scale.wouldLoosen(i, noise))) return false;
    const possible = (this.response ??= new StepResponse(jacobian, this.differentialCount)).to(own, step);
    let loosens = false;
    for (let i = 0; i < linked.length; i++) {
      const noise = Math.min(linked[i], possible[i]) || 0;
      loosens ||= scale.wouldLoosen(i, noise);
      scale.noise[i] = Math.max(scale.noise[i], noise);
    }
    return loosens;
  }
}

/** How far an implicit Euler step moves each variable when the rates are off by given amounts, of either sign. */
class StepResponse {
  private readonly matrix: ShiftedMatrix;
  private readonly lu: SparseLu;
  private draws = 0;

  constructor(
    private readonly jacobian: Jacobian,
    differentialCount: number,
  ) {
    this.matrix = new ShiftedMatrix(
      jacobian.pattern,
      1,
      (length) => new Float64Array(length),
      differentialCount,
    );
    this.lu = new SparseLu(jacobian.pattern);
  }

  to(errors: Float64Array, step: number): Float64Array {
    const [largest, response] = vectors(2, errors.length);
    this.matrix.shifts[0] = 1 / step;
    this.matrix.fill(this.jacobian.values);
    if (!this.lu.factor(this.matrix.values)) return largest;
    for (let pattern = 0; pattern < SIGN_PATTERNS; pattern++) {
      for (let i = 0; i < errors.length; i++)
        response[i] = Math.sin((++this.draws) ** 2) < 0 ? -errors[i] : errors[i];
      this.lu.solve(response);
      for (let i = 0; i < errors.length; i++) largest[i] = Math.max(largest[i], Math.abs(response[i]));
    }
    return largest;
  }
}

/** The same on the slow manifold, at the kernels' state, where a fast variable forgets its round-off at the rate of attraction. */
export function estimateReducedNoise(
  kernels: Kernels,
  scale: ErrorScale,
  step: number,
  attraction: number,
  constraints: Constraints | undefined,
): void {
  const { values, kernel } = kernels.roundOff();
  const { noise } = scale;
  invoke(kernel);
  for (let i = 0; i < noise.length; i++) {
    // The rate may be the round-off of zero, where the fast variables conserve something.
    const memory = i < kernels.system.slowCount || !(attraction > 0) ? step : Math.min(step, 1 / attraction);
    noise[i] = values[i] < Infinity ? values[i] * memory : 0;
  }
  constraints?.estimateNoise(noise);
  scale.adoptNoise();
}
