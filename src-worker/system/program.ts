import { memberOf, reachable, type Access, type Assignment, type Node } from './graph.js';
import { INTERMEDIATES, derivativeOf, type System } from './system.js';

export const RATES = 'rates';

/** Which equations a kernel covers. The fast ones include the constraints. */
export type Part = 'slow' | 'fast' | 'constraints' | 'all';

export const membersOf = (access: Pick<Access, 'domain'>): number => access.domain?.count ?? 1;

/** Assignments of the derivatives of one part of the system, without what they need. */
export function rateAssignments(system: System, part: Part): Assignment[] {
  return system.rates
    .filter((rate) =>
      part === 'constraints' ? rate.isConstraint : part === 'all' || rate.fast === (part === 'fast'),
    )
    .map((rate) => ({
      target: { array: RATES, slots: rate.slots, domain: rate.domain },
      value: derivativeOf(system.graph, rate),
    }));
}

/** The given assignments, after just those intermediates that they need. */
export function withIntermediates(system: System, assignments: Assignment[]): Assignment[] {
  const isNeeded = new Uint8Array(system.intermediateCount);
  const seen = new Set<Node>();
  const require = (values: Node[]): void => {
    for (const node of reachable(values, (known) => seen.has(known))) {
      seen.add(node);
      if (node.op !== 'load' || node.access.array !== INTERMEDIATES) continue;
      for (let member = 0; member < membersOf(node); member++)
        isNeeded[memberOf(node.access.slots, member)] = 1;
    }
  };
  require(assignments.map((assignment) => assignment.value));
  const needed: Assignment[] = [];
  for (const assignment of [...system.intermediates].reverse()) {
    const { slots } = assignment.target;
    if (typeof slots === 'number' ? !isNeeded[slots] : !slots.some((slot) => isNeeded[slot])) continue;
    needed.push(assignment);
    require([assignment.value]);
  }
  return [...needed.reverse(), ...assignments];
}
