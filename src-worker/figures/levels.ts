/** The method at work: where each level of a multigrid run has its nodes, and how large its correction is there. */
import { levelName } from '../analysis/remarks.js';
import { formatCount, formatNumber } from '../base/format.js';
import { schemeLabel } from '../run/schemes.js';
import { fullStretchesOf, timeAxis, type ComparedRun } from './comparison.js';
import type { Curve, Figure } from './figure.js';
import { footnotesOn } from './footnotes.js';
import { levelLook } from './look.js';

export const hasLevels = ({ result }: ComparedRun): boolean =>
  !!result.levels?.some(({ nodes }) => nodes > 0);

export function levelsFigure(run: ComparedRun): Figure {
  const { result, label = schemeLabel(result.scheme) } = run;
  const curves = (result.levels ?? []).flatMap((level, index): Curve[] => {
    const { order, nodes, stride, times, steps, sizes } = level;
    const drawn = stride > 1 ? `, 1 in ${formatCount(stride)} drawn` : '';
    const curve = {
      name: `${levelName(level, index)}: ${formatCount(nodes)} nodes${drawn}`,
      look: levelLook(order),
      x: times,
      y: sizes,
      notes: steps.map((step) => (step > 0 ? `step ${formatNumber(step, 3)}` : 'the start of a stretch')),
      isScatter: true,
    };
    return nodes > 0 ? [curve] : [];
  });
  return {
    title: `Levels of ${label}`,
    x: timeAxis({ runs: [run] }),
    y: { name: 'Size, as a share of F', scale: 'log' },
    curves,
    caption:
      'Each dot is a node. F is the slow flow on the finest grid, and δ a correction of that order in ε.',
    footnotes: footnotesOn([run]),
    shaded: fullStretchesOf({ runs: [run] }),
    readsPoints: true,
  };
}
