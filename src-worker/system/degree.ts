import { memberOf, reachable, type LoadNode, type Node } from './graph.js';
import { membersOf, rateAssignments, withIntermediates } from './program.js';
import { INTERMEDIATES, STATE, type System } from './system.js';

/** The highest degree of the fast rates as polynomials in the chosen slots of the state; Infinity if they are none. */
export function degreeOfFastRates(system: System, isChosen: (slot: number) => boolean): number {
  const degrees = new Map<Node, number>();
  const stored = new Float64Array(system.intermediateCount);
  const ofLoad = ({ access }: LoadNode): number => {
    if (access.array !== STATE && access.array !== INTERMEDIATES) return 0;
    let degree = 0;
    for (let member = 0; member < membersOf(access); member++) {
      const slot = memberOf(access.slots, member);
      degree = Math.max(degree, access.array === STATE ? Number(isChosen(slot)) : stored[slot]);
    }
    return degree;
  };
  const degreeOf = (node: Node): number => {
    if (node.op === 'load') return ofLoad(node);
    const [a = 0, b = 0, c = 0] = node.args.map((arg) => degrees.get(arg) ?? 0);
    if (node.op === 'add' || node.op === 'sub' || node.op === 'neg') return Math.max(a, b);
    if (node.op === 'mul') return a + b;
    if (node.op === 'div' && b === 0) return a;
    if (node.op === 'select' && a === 0) return Math.max(b, c);
    return a + b + c === 0 ? 0 : Infinity;
  };
  let highest = 0;
  for (const { target, value } of withIntermediates(system, rateAssignments(system, 'fast'))) {
    for (const node of reachable([value], (known) => degrees.has(known))) degrees.set(node, degreeOf(node));
    const degree = degrees.get(value) ?? 0;
    if (target.array !== INTERMEDIATES) highest = Math.max(highest, degree);
    else
      for (let member = 0; member < membersOf(target); member++)
        stored[memberOf(target.slots, member)] = degree;
  }
  return highest;
}

export const degreeInFastVariables = (system: System): number =>
  degreeOfFastRates(system, (slot) => slot >= system.slowCount && slot < system.size);
