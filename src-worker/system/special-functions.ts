const SERIES_REACH = 1;
/** The continued fraction needs about this many terms, over x², to reach the last digit. */
const FRACTION_TERMS = 220;
const MIN_FRACTION_TERMS = 12;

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
  const terms = MIN_FRACTION_TERMS + Math.ceil(FRACTION_TERMS / (x * x));
  for (let k = terms; k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

/** (exp(x) − 1)/x, which is 1 at 0. */
export function exprel(x: number): number {
  if (x === 0) return 1;
  return x === Infinity ? x : Math.expm1(x) / x;
}

/** The nth derivative of exprel, which is ∫ sⁿ exp(xs) ds from 0 to 1. */
export function exprelDerivative(x: number, n: number): number {
  const exponential = Math.exp(x);
  if (exponential === Infinity) return exponential;
  if (Math.abs(x) > n) {
    // Integration by parts, which is stable only here.
    let value = exprel(x);
    for (let k = 1; k <= n; k++) value = (exponential - k * value) / x;
    return value;
  }
  let term = 1 / (n + 1);
  let sum = term;
  for (let k = n + 2; Math.abs(term) > 1e-17 * sum; k++) {
    term *= -x / k;
    sum += term;
  }
  return exponential * sum;
}
