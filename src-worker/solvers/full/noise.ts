import { invoke } from '../../compile/compile.js';
import type { Jacobian, Kernels, Output } from '../../compile/kernels.js';

/** Round-off is followed through one more link between variables for each so much trouble. */
const [TROUBLE_PER_LINK, MOST_TROUBLE] = [16, 128];

/**
 * The round-off that one step leaves in each variable. A variable that starts from zero may hold little but the
 * round-off of those that drive it, so that is added where steps fail again and again.
 */
export class Noise {
  step = NaN;
  /** Whether the last estimate has followed links between variables. */
  isLinked = false;
  private readonly roundOff: Output;
  private trouble = 0;
  private failures = 0;

  constructor(
    kernels: Kernels,
    private readonly noise: Float64Array,
  ) {
    this.roundOff = kernels.roundOff();
  }

  get isTroubled(): boolean {
    return this.trouble >= TROUBLE_PER_LINK;
  }

  noteFailure(): void {
    if (++this.failures > 1) this.trouble = Math.min(this.trouble + TROUBLE_PER_LINK, MOST_TROUBLE);
  }

  noteSuccess(): void {
    this.failures = 0;
    if (this.trouble > 0) this.trouble--;
  }

  /** Bounds the round-off of the rates at the kernels' state. */
  measure(): void {
    invoke(this.roundOff.kernel);
  }

  /** With a Jacobian, a stiff variable forgets its round-off within the step. */
  estimate(jacobian?: Jacobian): void {
    const { noise, step } = this;
    const own = this.roundOff.values;
    this.isLinked = this.isTroubled;
    if (!jacobian) {
      for (let i = 0; i < noise.length; i++) noise[i] = own[i] < Infinity ? own[i] * step : 0;
      return;
    }
    const { values } = jacobian;
    const { rowStart, columns, diagonal } = jacobian.pattern;
    for (let links = 0; links * TROUBLE_PER_LINK <= this.trouble; links++) {
      for (let i = 0; i < noise.length; i++) {
        let sum = own[i];
        for (let at = rowStart[i]; links > 0 && at < rowStart[i + 1]; at++)
          if (at !== diagonal[i]) sum += Math.abs(values[at]) * noise[columns[at]];
        noise[i] = sum < Infinity ? sum / (1 / step + Math.abs(values[diagonal[i]])) : 0;
      }
    }
  }
}
