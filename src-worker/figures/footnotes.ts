/** What the window shows around a chart, and a file must therefore say itself. */
import { labelledPoint } from '../analysis/setting-names.js';
import { formatPoint, withPoint } from '../analysis/sweep.js';
import { formatNumber } from '../base/format.js';
import { groupBy } from '../base/group-by.js';
import { schemeLabel } from '../run/schemes.js';
import type { ComparedRun } from './comparison.js';
import type { Figure } from './figure.js';
import { missesOf } from './resolution.js';
import { isUnresolved } from './strokes.js';

const MAX_FAILURES_NAMED = 6;

/** The swept values that the runs share, and the runs that did not finish. */
export function footnotesOn(runs: ComparedRun[]): string[] {
  const held = groupBy(
    runs.flatMap((run) => Object.entries(labelledPoint(run))),
    ([name]) => name,
  ).flatMap(([first, ...others]) => (others.every(([, value]) => value === first[1]) ? [first] : []));
  const endings = runs
    .filter(({ result }) => result.status !== 'ok')
    .map(({ label, point, spec, result: { scheme, status, failure } }) => {
      const own = Object.entries(labelledPoint({ point, spec })).filter(([name]) =>
        held.every(([shared]) => shared !== name),
      );
      const name = withPoint(label ?? schemeLabel(scheme), Object.fromEntries(own));
      if (status === 'cancelled') return `${name} was cancelled.`;
      return `${name} failed${failure?.time === undefined ? '' : ` at t = ${formatNumber(failure.time, 4)}`}.`;
    });
  const unnamed = endings.length - MAX_FAILURES_NAMED;
  return [
    ...(held.length > 0 ? [`At ${formatPoint(Object.fromEntries(held))}.`] : []),
    ...endings.slice(0, MAX_FAILURES_NAMED),
    ...(unnamed > 0 ? [`${unnamed} more did not finish.`] : []),
  ];
}

export function withFootnotes(figure: Figure, footnotes: string[]): Figure {
  return { ...figure, footnotes: [...footnotes, ...(figure.footnotes ?? [])] };
}

export function withCaption(figure: Figure, ...sentences: (string | false | undefined)[]): Figure {
  return { ...figure, caption: [figure.caption, ...sentences].filter(Boolean).join(' ') || undefined };
}

/** What a reader must know beyond the axes and the legend. */
export function caveatOf(figure: Figure): string | undefined {
  const shading = figure.shaded && `Shaded where ${figure.shaded.label} solved the full system.`;
  return (
    [figure.caption, shading, figure.marks && 'Triangles mark events.', onSampling(figure)]
      .filter(Boolean)
      .join(' ') || undefined
  );
}

function onSampling({ curves, field }: Figure): string | undefined {
  if (field?.rows.some(({ values, envelope }) => envelope && missesOf(values, envelope).stretches.length > 0))
    return 'The solution swings between samples, so patterns along t may be false. More samples resolve it.';
  const unresolved = curves.find(isUnresolved);
  if (!unresolved)
    return curves.some(({ isAngular }) => isAngular)
      ? 'Every peak is drawn, but the curve between peaks is simplified. A shorter run shows it.'
      : undefined;
  return unresolved.orbit
    ? 'Dots are samples too far apart to be joined. More samples resolve the orbit.'
    : 'The band holds swings between samples. More samples resolve them.';
}
