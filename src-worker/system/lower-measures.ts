import { InputError } from '../base/input-error.js';
import { aboutMeasure, parseMeasure } from '../language/measure.js';
import type { Expression, Model } from '../language/syntax.js';
import type { ConstantNode } from './graph.js';
import type { EquationLowering } from './lower-equations.js';
import type { LoweredMeasure } from './system.js';

export function lowerMeasures(
  model: Model,
  lowering: EquationLowering,
  texts: Record<string, string> = {},
): LoweredMeasure[] {
  const constant = (end: Expression | undefined): ConstantNode | undefined => {
    const node = end && lowering.lower(end);
    if (node && node.op !== 'constant')
      throw new InputError('The times after "from" and "to" may use only parameters.');
    return node;
  };
  return Object.entries(texts).map(([name, text]) =>
    aboutMeasure(name, () => {
      const { kind, holdsAtZero, value, from, to } = parseMeasure(text, model);
      return {
        name,
        kind,
        holdsAtZero,
        value: lowering.lower(value),
        from: constant(from),
        to: constant(to),
      };
    }),
  );
}
