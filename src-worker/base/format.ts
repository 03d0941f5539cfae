/** How numbers and diagnostics read, in the terminal and in the window alike. */
import type { Diagnostic, RunResult } from './types.js';

/** Stands where there is no number to show. */
export const NO_VALUE = '–';

/** `0.02`, `1234.57` or `1.5e-7`: at most `digits` significant digits, with no trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return NO_VALUE;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : withoutPlus(rounded.toExponential());
}

/** With every digit that it takes to read the same number back. */
export const formatExactly = (value: number): string => formatNumber(value, 17);

const MAX_VALUES_LISTED = 6;

/** `1, 2, …, 20`. */
export function abridged(values: string[]): string {
  return (values.length > MAX_VALUES_LISTED ? values.toSpliced(2, values.length - 3, '…') : values).join(
    ', ',
  );
}

/** `23,000`. */
export function formatCount(count: number): string {
  return Number.isFinite(count) ? Math.round(count).toLocaleString('en-US') : NO_VALUE;
}

/** The time of a run, with `~` before one that is noisy. */
export function formatRunTime({ cost, noisyTime }: RunResult): string {
  return (noisyTime ? '~' : '') + formatSeconds(cost.seconds);
}

/** A measured time, to three digits: `412 µs`, `4.10 ms`, `1.25 s`; from a minute up, `2 min 5 s`. */
export function formatSeconds(seconds: number): string {
  if (!Number.isFinite(seconds)) return NO_VALUE;
  const rounded = Number(seconds.toPrecision(3));
  if (rounded >= 60) return formatDuration(seconds);
  if (rounded >= 1) return `${rounded.toPrecision(3)} s`;
  return rounded >= 1e-3 ? `${(rounded * 1e3).toPrecision(3)} ms` : `${Math.round(rounded * 1e6)} µs`;
}

/** A rough time, such as the time left: `8 s`, `2 min 5 s`, `3 h 20 min`, `12 days`. */
export function formatDuration(seconds: number): string {
  if (!Number.isFinite(seconds)) return NO_VALUE;
  const whole = Math.max(1, Math.round(seconds));
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  if (minutes >= 48 * 60) return `${formatCount(minutes / (24 * 60))} days`;
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

/** What a user is told of work that will take hours, with or without an estimate. */
export function formatLongWait(seconds: number | undefined): string {
  return seconds === undefined
    ? 'A solve has barely begun after many seconds, so this may take hours.'
    : `At its present pace this will take about ${formatDuration(seconds)}.`;
}

/** Full sentences that give the time, the cause and the remedy. */
export function formatDiagnostic({ time, cause, remedy }: Diagnostic): string {
  const when = time !== undefined && Number.isFinite(time) ? `At t = ${formatNumber(time)}: ` : '';
  return when + [cause, remedy].filter(Boolean).map(withFullStop).join(' ');
}

// Capitals are left alone: a sentence may start with a case-sensitive name of the user's.
function withFullStop(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

export function withoutPlus(exponential: string): string {
  return exponential.replace('e+', 'e');
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed the value. */
export function roundDown(value: number): number {
  const [mantissa, exponent] = value.toExponential(6).split('e').map(Number);
  return Number(`${mantissa >= 5 ? 5 : mantissa >= 2 ? 2 : 1}e${exponent}`);
}

/** `a, b and c`; of many, the first and how many more. */
export function listNames(names: string[], most = 8): string {
  const shown =
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return new Intl.ListFormat('en-GB').format(shown);
}
