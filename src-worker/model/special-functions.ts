const SERIES_REACH = 1;
/** The continued fraction needs about this many terms, over x², to reach the last digit. */
const FRACTION_TERMS = 220;
const LEAST_FRACTION_TERMS = 12;

/** The error function, from its all-positive series near zero. */
export function erf(x: number): number {
  if (Math.abs(x) > SERIES_REACH) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let term = x;
  let sum = x;
  for (let k = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    term *= (2 * x * x) / (2 * k + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** 1 − erf(x), from Laplace's continued fraction in the tail. */
export function erfc(x: number): number {
  if (!(x > SERIES_REACH)) return 1 - erf(x);
  let fraction = x;
  const terms = LEAST_FRACTION_TERMS + Math.ceil(FRACTION_TERMS / (x * x));
  for (let k = terms; k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}
