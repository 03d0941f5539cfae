import { groupBy } from '../base/group-by.js';
import type { Column } from '../base/types.js';
import { schemeLabel } from '../run/schemes.js';
import { timeAxis, type ComparedRun } from './comparison.js';
import type { Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';

const MIN_MEMBERS = 3;

const familyOf = ({ name }: Column): string | undefined => /^(.+)\[/.exec(name)?.[1];

/** The families that are large enough for a heat map. */
export function familiesOf(columns: Column[]): string[] {
  return groupBy(columns, familyOf).flatMap((members) =>
    members.length >= MIN_MEMBERS ? (familyOf(members[0]) ?? []) : [],
  );
}

/** Every member of a family over time, in one run. */
export function heatMapFigure(run: ComparedRun, family: string): Figure {
  const { result, label = schemeLabel(result.scheme) } = run;
  const { times, columns } = result.series;
  const rows = columns
    .filter((column) => familyOf(column) === family)
    .map(({ name, values, low, high }) => ({ name, values, envelope: { low, high } }));
  const isByIndex = rows.every(({ name }, row) => name === `${family}[${row + 1}]`);
  return {
    title: `${family} over index and time`,
    x: timeAxis({ runs: [run] }),
    y: {
      name: isByIndex ? 'Index' : `${rows[0].name} to ${rows[rows.length - 1].name}`,
      range: [0.5, rows.length + 0.5],
    },
    curves: [],
    footnotes: [`Solution of ${label}.`, ...footnotesOn([run])],
    field: times.length > 0 && rows.length > 0 ? { name: family, times, rows } : undefined,
    readsPoints: true,
  };
}
