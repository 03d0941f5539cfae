/** Which column of a table is the time, and which variable each of the others observes. */
import { InputError } from '../../base/input-error.js';
import { suggest } from '../../language/model-error.js';
import type { Model } from '../../language/syntax.js';
import { isTimeHeading, withoutUnit } from './read-table.js';

export const TIME = 't';
const TIME_UNIT = /^(seconds?|minutes?|hours?|days?|weeks?|months?|years?)$/i;

export interface ColumnMatch {
  heading: string;
  /** `t`, a variable or a quantity; empty if the user has left the column out, and absent if it matches nothing. */
  target?: string;
  /** The names that differ from its heading only by case, where there are several. */
  rivals?: string[];
}

/** A doubt that the user settles by assigning a column. */
export class UnassignedColumn extends InputError {}

const compact = (name: string): string => name.normalize('NFKC').replace(/\s/g, '');

/** The model's names for a text: the exact one, or else those in another case. A member of a family keeps its subscript. */
function namesFor(text: string, model: Model): string[] {
  const [, stem, subscript = ''] = /^(.*?)(\[[\d,]+\])?$/s.exec(compact(text)) as string[];
  const known = [...model.equations]
    .filter(([, [{ subscripts }]]) => subscripts.length > 0 === (subscript !== ''))
    .map(([name]) => name);
  const found = known.includes(stem)
    ? [stem]
    : known.filter((name) => name.toLowerCase() === stem.toLowerCase());
  return found.map((name) => name + subscript);
}

function matchHeading(heading: string, model: Model): ColumnMatch {
  // Chemists write a concentration as [A].
  const bare = withoutUnit(heading).replace(/^\[(.+)\]$/, '$1');
  const names = namesFor(bare, model);
  if (isTimeHeading(heading) && !names.includes(bare)) return { heading, target: TIME };
  return names.length > 1 ? { heading, rivals: names } : { heading, target: names.at(0) };
}

/** `assigned` has targets by heading, which may lack its unit or be in another case. */
export function matchColumns(
  headings: string[],
  model: Model,
  assigned: Record<string, string> = {},
): ColumnMatch[] {
  const matches = headings.map((heading) => matchHeading(heading, model));
  const chosen = new Set<ColumnMatch>();
  for (const [written, target] of Object.entries(assigned)) {
    const fold = (text: string): string => compact(text).toLowerCase();
    const exact = matches.filter(({ heading }) => heading === written);
    const columns = exact.length
      ? exact
      : matches.filter(({ heading }) => [heading, withoutUnit(heading)].map(fold).includes(fold(written)));
    if (columns.length === 0)
      throw new InputError(`There is no column "${written}". The columns are ${quoted(headings)}.`);
    const names = target === '' || target === TIME ? [target] : namesFor(target, model);
    if (names.length !== 1 && !isTimeHeading(target)) {
      throw new InputError(
        `The column "${written}" is assigned to "${target}", but the model has no such variable or quantity.${suggest(target, model.equations.keys())}`,
      );
    }
    for (const column of columns)
      chosen.add(Object.assign(column, { target: names.length === 1 ? names[0] : TIME, rivals: undefined }));
  }
  // A column that the user has chosen takes the place of one that only has the name.
  const taken = new Set([...chosen].map(({ target }) => target));
  for (const match of matches)
    if (!chosen.has(match) && match.target && taken.has(match.target)) match.target = '';
  if (!matches.some(({ target }) => target === TIME))
    for (const match of matches)
      if (match.target === undefined && TIME_UNIT.test(withoutUnit(match.heading))) match.target = TIME;
  return matches;
}

export const quoted = (headings: string[]): string =>
  headings
    .filter(Boolean)
    .map((heading) => `"${heading}"`)
    .join(', ');

/** Throws unless there is one column of times, some other column, and no doubt about any. */
export function requireClearMatches(matches: ColumnMatch[]): void {
  const headingsFor = (wanted?: string): string[] =>
    matches.filter(({ target }) => target === wanted).map(({ heading }) => heading);
  const all = quoted(matches.map(({ heading }) => heading));
  if (headingsFor(TIME).length === 0)
    throw new UnassignedColumn(`No column is called t or time. Assign one of ${all} to t.`);
  for (const { heading, target, rivals } of matches) {
    if (rivals)
      throw new UnassignedColumn(`The column "${heading}" may be ${rivals.join(' or ')}. Assign it to one.`);
    if (target && headingsFor(target).length > 1) {
      throw new InputError(
        `The columns ${quoted(headingsFor(target))} all stand for ${target}. Keep one, and give repeated observations rows of their own.`,
      );
    }
  }
  if (!matches.some(({ target }) => target && target !== TIME)) {
    throw new UnassignedColumn(
      `No column is named after a variable or quantity of the model. Assign one of ${quoted(headingsFor(undefined)) || all}.`,
    );
  }
}
