import type { Line } from './lines.js';
import { shortened, type Remarks } from './remarks.js';
import { leadingNumber } from './statements.js';

/** XPPAUT's own default. */
const DEFAULT_TOTAL = 20;

export interface TimeSpan {
  start: number;
  end: number;
  /** The line that gave its length. */
  line: number;
}

/** The options that concern the model. XPPAUT knows each by these first letters. */
const OPTIONS = ['total', 't0', 'dt', 'trans', 'meth', 'fold'];

const optionOf = (name: string): string | undefined => OPTIONS.find((option) => name.startsWith(option));

/** XPPAUT drops the first word of the line, splits the rest at blanks and commas, and keeps each whole name=value. */
function readOptions(lines: Line[], remarks: Remarks): Map<string, { text: string; line: number }> {
  const options = new Map<string, { text: string; line: number }>();
  for (const { code, comment = '', line } of lines.filter(({ code }) => code.startsWith('@'))) {
    const written = code.toLowerCase();
    for (const item of written.split(/ |,(?!\d)/).slice(1)) {
      const [, name = '', text] = /^([^=]+)=(.+)$/.exec(item) ?? [];
      const option = optionOf(name);
      if (!option) continue;
      options.set(option, { text, line });
      if (![option, 'method', 'transient'].includes(name))
        remarks.note(`XPPAUT reads "${shortened(name)}" as "${option}", by its first letters.`, line);
    }
    for (const option of meantOptions(written).filter((meant) => options.get(meant)?.line !== line)) {
      remarks.note(
        `"${option}" is ignored, as in XPPAUT, which needs a blank after @, a comma or a blank between options, and no blank beside "=".`,
        line,
      );
    }
    for (const option of meantOptions(comment.toLowerCase()))
      remarks.note(`"${option}" after # is taken as a comment, though XPPAUT applies it.`, line);
  }
  return options;
}

const meantOptions = (text: string): string[] =>
  [...text.matchAll(/\b(\w+) ?=/g)].flatMap(([, name]) => optionOf(name) ?? []);

/** Reads the `@` lines. Most options choose a solver or a plot, and do not concern the model. */
export function readTimeSpan(lines: Line[], remarks: Remarks): TimeSpan {
  const options = readOptions(lines, remarks);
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
  if (total && total.value < 0)
    remarks.note('A negative "total" is taken without its sign. XPPAUT stops after one step.', total.line);
  const from = start?.value ?? 0;
  // Rounded, so that 0.1 + 0.2 is written 0.3.
  const end = Number((from + Math.abs(total?.value ?? DEFAULT_TOTAL)).toPrecision(15));
  const line = (total ?? start)?.line ?? 1;
  if (!Number.isFinite(end)) remarks.refuse('The time span is too long.', line);
  return { start: from, end, line };
}
