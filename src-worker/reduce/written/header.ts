/** What a reduced model says of itself. */
import { formatNumber, listNames, withoutPlus } from '../../base/format.js';
import { printExpression } from '../../language/print.js';
import type { FastChoice } from '../../system/network/choice.js';

export interface Facts {
  source: string;
  order: number;
  choice: FastChoice;
  fastVariables: string[];
  maxError: number;
  span: [number, number];
  /** Unset if none was found. */
  layerEnd?: number;
  isShifted: boolean;
  hasConstraints: boolean;
  hasEvents: boolean;
}

const TITLE_LENGTH = 100;

const are = (names: string[]): string => `${listNames(names)} ${names.length > 1 ? 'are' : 'is'}`;

export function headerOf(facts: Facts, notes: string[]): string[] {
  const { source, order, choice, fastVariables, maxError, span, layerEnd, isShifted, hasEvents } = facts;
  const title = /^\s*#+ *(\S.*)/
    .exec(source)?.[1]
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .split('. ')[0]
    .slice(0, TITLE_LENGTH)
    .replace(/[. ]+$/, '');
  const reactions = choice.reactions.map(({ name }) => name);
  const [pools, totals] = [false, true].map((isConserved) =>
    choice.pools
      .filter((pool) => pool.isConserved === isConserved)
      .map(({ name, formula }) => `${name} = ${printExpression(formula)}`),
  );
  const assumption = [
    `Assumption: ${reactions.length > 0 ? `${are(reactions)} fast, so ` : ''}${are(fastVariables)} in a quasi-steady state${order > 0 ? ', corrected to first order for the lag behind it' : ''}.`,
    ...(pools.length > 0 ? [`${are(pools)} slow.`] : []),
    ...(totals.length > 0 ? [`${are(totals)} conserved.`] : []),
  ];
  const [from, to] = [layerEnd ?? span[0], span[1]].map((time, i) => formatNumber(time, i ? 6 : 3));
  return [
    `${title ?? 'Model'}, reduced to order ${order}`,
    assumption.join(' '),
    `Max error: ${withoutPlus(maxError.toExponential(1))} of a variable's largest size, measured against the full model from t = ${from}${layerEnd === undefined ? '' : ', where the initial layer ends,'} to ${to}${hasEvents ? ', except in the layers after events' : ''}. It holds for the present parameters.`,
    ...(isShifted
      ? [
          'The initial values are those after the layer, carried back to the start. Reduce again to adjust them to other parameters.',
        ]
      : []),
    ...(facts.hasConstraints
      ? [
          'A constraint may have other roots. After a change of parameters, check that its first guess finds the right one.',
        ]
      : []),
    ...notes,
  ];
}
