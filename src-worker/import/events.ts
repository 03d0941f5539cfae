/** Events of the model language, as importers write them. */
import { printExpression, printNumber } from '../language/print.js';
import type { EventOption, Expression } from '../language/syntax.js';

export interface ImportedEvent {
  /** A fixed time, or a condition. */
  trigger: number | Expression;
  delay?: Expression;
  priority?: Expression;
  options?: EventOption[];
  assignments: Map<string, Expression>;
}

export function printEvent({ trigger, delay, priority, options = [], assignments }: ImportedEvent): string {
  const head = [
    typeof trigger === 'number' ? `at ${printNumber(trigger)}` : `when ${printExpression(trigger)}`,
    ...(delay ? [`after ${printExpression(delay)}`] : []),
    ...(priority ? [`priority ${printExpression(priority)}`] : []),
    ...options,
  ];
  const body = [...assignments].map(([name, value]) => `${name} = ${printExpression(value)}`);
  return `${head.join(' ')}: ${body.join(', ')}`;
}

export const isTime = (expression: Expression): boolean =>
  expression.kind === 'name' && expression.name === 't';
