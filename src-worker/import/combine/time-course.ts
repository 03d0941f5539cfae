import { printNumber } from '../../language/print.js';
import type { Span } from '../sbml/import-sbml.js';
import { describe, numberAttribute, refuse, type Element } from '../sbml/xml.js';

/** Samples are made at most this much denser, so that they include all that the experiment asks for. */
const MAX_REFINEMENT = 20;
/** A short stretch of output after a long wait would otherwise call for millions. */
const MAX_EXTENDED_STEPS = 100_000;

/** The span and the samples of a `uniformTimeCourse`. */
export function readTimeCourse(course: Element): { span: Span; notes: string[] } {
  const read = (...names: string[]): number => {
    const value = names.map((name) => numberAttribute(course, name)).find((given) => given !== undefined);
    return value !== undefined && Number.isFinite(value)
      ? value
      : refuse(course, `The ${describe(course)} needs a finite ${names[0]}.`);
  };
  const [start, first, end] = ['initialTime', 'outputStartTime', 'outputEndTime'].map((name) => read(name));
  // Despite its older name, this counts intervals.
  const steps = read('numberOfSteps', 'numberOfPoints');
  if (!(start <= first && first <= end && start < end))
    refuse(course, 'initialTime, outputStartTime and outputEndTime must follow one another in time.');
  if (!Number.isSafeInteger(steps) || steps < (first < end ? 1 : 0))
    refuse(course, `The number of steps must be a positive whole number, not ${steps}.`);
  if (first === start) return { span: { start, end, samples: steps + 1 }, notes: [] };

  const extended = first < end ? (steps * (end - start)) / (end - first) : 1;
  const limit = Math.max(steps, MAX_EXTENDED_STEPS);
  const whole = Array.from({ length: MAX_REFINEMENT }, (_, i) => (i + 1) * extended).find(
    (count) => count <= limit && Math.abs(count - Math.round(count)) < 1e-12 * count,
  );
  const samples = Math.round(whole ?? Math.min(extended, limit)) + 1;
  const note = `The experiment reports from t = ${printNumber(first)} on. Here the samples begin at ${printNumber(start)}, and ${whole ? 'include all of its times' : 'fall between its times'}.`;
  return { span: { start, end, samples }, notes: [note] };
}
