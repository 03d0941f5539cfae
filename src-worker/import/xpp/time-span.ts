import type { Line } from './lines.js';
import type { Remarks } from './remarks.js';
import { leadingNumber } from './statements.js';

const DEFAULT_TOTAL = 20;

export interface TimeSpan {
  start: number;
  end: number;
  /** The line that gave its length. */
  line: number;
}

/** Reads the `@` lines. Most options choose a solver or a plot, and do not concern the model. */
export function readTimeSpan(lines: Line[], remarks: Remarks): TimeSpan {
  const options = new Map<string, { text: string; line: number }>();
  for (const { code, line } of lines.filter(({ code }) => code.startsWith('@'))) {
    for (const item of code
      .slice(1)
      .replace(/ ?= ?/g, '=')
      .split(/[ ;]|,(?!\d)/)) {
      const [name, text = ''] = item.toLowerCase().split('=');
      options.set(name.startsWith('meth') ? 'meth' : name, { text, line });
    }
  }
  const [method, fold] = [options.get('meth'), options.get('fold')];
  if (method?.text.startsWith('d'))
    remarks.refuseFeature('meth=discrete', 'a map in discrete time', method.line);
  if (fold)
    remarks.note('"fold" is not applied: variables grow past the period, and are not wrapped.', fold.line);

  const [total, start, step, transient] = ['total', 't0', 'dt', 'trans'].map((name) => {
    const option = options.get(name);
    return option && { value: leadingNumber(name, option.text, option.line, remarks), line: option.line };
  });
  if (step && step.value < 0)
    remarks.refuseFeature(`dt=${step.value}`, 'time that runs backwards', step.line);
  if (transient?.value)
    remarks.note('"trans" is not applied: the whole time span is reported.', transient.line);
  if (!total)
    remarks.note(`No "@ total" is given, so the time span has XPPAUT's length of ${DEFAULT_TOTAL}.`);
  const from = start?.value ?? 0;
  // Rounded, so that 0.1 + 0.2 is written 0.3.
  const end = Number((from + Math.abs(total?.value ?? DEFAULT_TOTAL)).toPrecision(15));
  const line = (total ?? start)?.line ?? 1;
  if (!Number.isFinite(end)) remarks.refuse('The time span is too long.', line);
  return { start: from, end, line };
}
