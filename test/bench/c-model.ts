/** A system without families or switches as C, for peers/network.c. */
import { memberOf, reachable, type Assignment, type Node } from '../../src-worker/system/graph.js';
import { jacobianProgram } from '../../src-worker/system/jacobian.js';
import { rateAssignments, withIntermediates } from '../../src-worker/system/program.js';
import type { System } from '../../src-worker/system/system.js';

const FORMS: Partial<Record<Node['op'], (...operands: string[]) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  neg: (a) => `-${a}`,
  step: (a) => `${a} >= 0`,
  select: (condition, a, b) => `${condition} ? ${a} : ${b}`,
};

function statements(program: Assignment[]): string {
  const written = new Set<Node>();
  const expression = (node: Node): string => {
    if (node.domain) throw new Error('A family cannot be written as C.');
    if (node.op === 'constant') return (node.value as number).toExponential().toUpperCase();
    if (node.op === 'load') return `${node.access.array}[${memberOf(node.access.slots, 0)}]`;
    const operands = node.args.map(({ id }) => `v${id}`);
    return FORMS[node.op]?.(...operands) ?? `${node.op}(${operands.join()})`;
  };
  const lines = program.flatMap(({ target, value, accumulate }) => [
    ...reachable([value], (node) => written.has(node)).map((node) => {
      written.add(node);
      return `double v${node.id} = ${expression(node)};`;
    }),
    ...Array.from(
      typeof target.slots === 'number' ? [target.slots] : target.slots,
      (slot) => `${target.array}[${slot}] ${accumulate ? '+=' : '='} v${value.id};`,
    ),
  ]);
  return lines.join('\n');
}

/** The right-hand side alone, and with the exact sparse Jacobian. Parameters are constants. */
export function sourcesOf(system: System): { rates: string; withJacobian: string } {
  const { pattern, assignments, length } = jacobianProgram(system, 'all');
  const rates = `#include <math.h>
const int size = ${system.size};
const double start = ${system.start}, end = ${system.end}, initial[] = {${Array.from(system.initial, (value) => value.toExponential()).join()}};
static double intermediates[${system.intermediateCount + 1}];
void findRates(const double *restrict state, double *restrict rates) {
${statements(withIntermediates(system, rateAssignments(system, 'all')))}
}
`;
  const jacobian = `const int rowStart[] = {${pattern.rowStart.join()}}, columns[] = {${pattern.columns.join()}};
double jacobian[${length}];
void findJacobian(const double *restrict state) {
${statements(assignments)}
}
`;
  return { rates, withJacobian: rates + jacobian };
}
