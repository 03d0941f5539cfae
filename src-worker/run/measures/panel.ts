/** A function over a stretch of time, as a Chebyshev series through its values at the Lobatto points. */

/** The degrees that are tried in turn. Each keeps the points of the one before. */
export const DEGREES = [4, 8, 16];
export const MAX_DEGREE = 16;
const COSINES = Float64Array.from({ length: MAX_DEGREE + 1 }, (_, k) => Math.cos((Math.PI * k) / MAX_DEGREE));
/** So many halvings take a root to the last digit. Half as many do so for the value at a turning point. */
const HALVINGS = 54;
const FLAT = 1e-12;

/** The time of point k of the highest degree. */
export const timeOfNode = (k: number, from: number, to: number): number =>
  k === MAX_DEGREE ? to : from + ((1 - (2 * k === MAX_DEGREE ? 0 : COSINES[k])) / 2) * (to - from);
export const strideOf = (degree: number): number => (MAX_DEGREE / degree) | 0;

/** By degree and term: the weights of the values in that term. */
const WEIGHTS = new Map(
  DEGREES.map((degree) => {
    const halvedAtEnds = (index: number): number => (index === 0 || index === degree ? 0.5 : 1);
    const termOf = (j: number): Float64Array =>
      Float64Array.from(
        { length: degree + 1 },
        (_, k) =>
          (2 * halvedAtEnds(j) * halvedAtEnds(k) * Math.cos((Math.PI * j * (degree - k)) / degree)) / degree,
      );
    return [degree, Array.from({ length: degree + 1 }, (_, j) => termOf(j))];
  }),
);

function termOf(weights: Float64Array, values: Float64Array): number {
  const stride = strideOf(weights.length - 1);
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[k * stride];
  return sum;
}

/** About how far a degree is from the function. The last term stands for those left out, and the one before where that vanishes by symmetry. */
export function errorOfFit(values: Float64Array, degree: number): number {
  const weights = WEIGHTS.get(degree) as Float64Array[];
  return Math.abs(termOf(weights[degree], values)) + Math.abs(termOf(weights[degree - 1], values));
}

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
function rootOf(
  series: number[],
  level: number,
  from: number,
  to: number,
  rises: boolean,
  halvings = HALVINGS,
): number {
  for (let left = halvings; left > 0; left--) {
    const middle = (from + to) / 2;
    if (clenshaw(series, middle) < level === rises) from = middle;
    else to = middle;
  }
  return to;
}

export class Panel {
  readonly first: number;
  readonly last: number;
  private readonly series: number[];

  /** `values` are those at the points of the highest degree, as far as this degree uses them. */
  constructor(
    readonly from: number,
    readonly to: number,
    values: Float64Array,
    degree: number,
    readonly error: number,
  ) {
    this.first = values[0];
    this.last = values[MAX_DEGREE];
    this.series = (WEIGHTS.get(degree) as Float64Array[]).map((weights) => termOf(weights, values));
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
    // Turns within the round-off of its values are none of the curve's.
    if (Math.abs(slopes[0]) >= others || others < FLAT * Math.abs(series[0])) return turns;
    const probes = 4 * series.length;
    for (let probe = 1, before = -1, wasRising = clenshaw(slopes, -1) > 0; probe <= probes; probe++) {
      const here = -Math.cos((Math.PI * probe) / probes);
      const isRising = clenshaw(slopes, here) > 0;
      if (isRising !== wasRising)
        turns.push(this.timeOf(rootOf(slopes, 0, before, here, isRising, HALVINGS / 2)));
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
