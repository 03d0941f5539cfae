/** A function over a stretch of time, as a Chebyshev series through its values at the Lobatto points. */

/** The degrees that are tried in turn. Each keeps the points of the one before. */
export const DEGREES = [4, 8, 16];
const MAX_DEGREE = 16;
const COSINES = Float64Array.from({ length: 2 * MAX_DEGREE }, (_, k) => Math.cos((Math.PI * k) / MAX_DEGREE));
/** So many halvings take a root to the last digit. */
const HALVINGS = 54;

/** Where point k of the highest degree lies, from −1 to 1. */
export const nodeAt = (k: number): number => (2 * k === MAX_DEGREE ? 0 : -COSINES[k]);
export const strideOf = (degree: number): number => MAX_DEGREE / degree;

function clenshaw(series: number[], x: number): number {
  let [next, after] = [0, 0];
  for (let j = series.length - 1; j > 0; j--) {
    const own = series[j] + 2 * x * next - after;
    after = next;
    next = own;
  }
  return series[0] + x * next - after;
}

/** Where a series passes a level, between two places that lie on either side of it. */
function rootOf(series: number[], level: number, from: number, to: number, rises: boolean): number {
  for (let left = HALVINGS; left > 0; left--) {
    const middle = (from + to) / 2;
    if (clenshaw(series, middle) < level === rises) from = middle;
    else to = middle;
  }
  return to;
}

export class Panel {
  private readonly series: number[] = [];

  /** `values` are those at the points of the highest degree, as far as this degree uses them. */
  constructor(
    readonly from: number,
    readonly to: number,
    values: Float64Array,
    degree: number,
    readonly first = values[0],
    readonly last = values[MAX_DEGREE],
  ) {
    const stride = strideOf(degree);
    for (let j = 0; j <= degree; j++) {
      let sum = (first + (j % 2 ? -last : last)) / 2;
      for (let k = stride; k < MAX_DEGREE; k += stride) sum += values[k] * COSINES[(j * k) % COSINES.length];
      this.series.push(((j % 2 ? -2 : 2) * sum) / degree / (j === 0 || j === degree ? 2 : 1));
    }
  }

  /** About how far it is from the function. The last term stands for those left out, and the one before where that vanishes by symmetry. */
  get error(): number {
    const { series } = this;
    return Math.abs(series[series.length - 1]) + Math.abs(series[series.length - 2]);
  }

  get integral(): number {
    let sum = 0;
    for (let j = 0; j < this.series.length; j += 2) sum += this.series[j] / (1 - j * j);
    return sum * (this.to - this.from);
  }

  valueAt(time: number): number {
    return clenshaw(this.series, this.placeOf(time));
  }

  /** The times at which it turns, in order. */
  turningPoints(): number[] {
    const { series } = this;
    const slopes = series.map(() => 0);
    let others = 0;
    for (let j = series.length - 1; j > 0; j--) {
      slopes[j - 1] = (slopes[j + 1] ?? 0) + 2 * j * series[j];
      if (j > 1) others += Math.abs(slopes[j - 1]);
    }
    slopes[0] /= 2;
    const turns: number[] = [];
    if (Math.abs(slopes[0]) >= others) return turns;
    const probes = 4 * series.length;
    for (let probe = 1, before = -1, wasRising = clenshaw(slopes, -1) > 0; probe <= probes; probe++) {
      const here = -Math.cos((Math.PI * probe) / probes);
      const isRising = clenshaw(slopes, here) > 0;
      if (isRising !== wasRising) turns.push(this.timeOf(rootOf(slopes, 0, before, here, isRising)));
      [before, wasRising] = [here, isRising];
    }
    return turns;
  }

  /** When it reaches a level, between two times over which it rises. */
  timeOfLevel(level: number, from: number, to: number): number {
    return this.timeOf(rootOf(this.series, level, this.placeOf(from), this.placeOf(to), true));
  }

  private placeOf(time: number): number {
    return (2 * (time - this.from)) / (this.to - this.from) - 1;
  }

  private timeOf(place: number): number {
    return this.from + ((place + 1) / 2) * (this.to - this.from);
  }
}
