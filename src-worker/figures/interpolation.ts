/** A sampled variable between its samples, with an estimate of the error. */

/** Three samples on each side, which gives degree 5. */
const STENCIL = 6;
/** The change from one degree to the next only estimates the error, and can be small by chance. */
const SAFETY = 4;

export interface Interpolated {
  value: number;
  error: number;
}

/** Lagrange's polynomial through the samples from `first` up to, but not including, `end`. */
function polynomialAt(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  [first, end]: [number, number],
  time: number,
): number {
  let sum = 0;
  for (let i = first; i < end; i++) {
    let weight = 1;
    for (let j = first; j < end; j++) if (j !== i) weight *= (time - times[j]) / (times[i] - times[j]);
    sum += weight * values[i];
  }
  return sum;
}

/** Of degree 5, at a time between samples `next − 1` and `next`. The error is judged by degrees 4 and 3. */
export function interpolate(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  next: number,
  time: number,
): Interpolated {
  const first = Math.max(0, Math.min(next - STENCIL / 2, times.length - STENCIL));
  const end = Math.min(times.length, first + STENCIL);
  const through = (from: number, to: number): number => polynomialAt(times, values, [from, to], time);
  const value = through(first, end);
  const lower = [through(first + 1, end), through(first, end - 1), through(first + 1, end - 1)];
  const change = Math.max(...lower.map((other) => Math.abs(other - value)));
  return { value, error: SAFETY * (change + STENCIL * Number.EPSILON * Math.abs(value)) };
}
