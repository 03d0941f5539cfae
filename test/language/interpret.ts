import { memberOf, reachable, type Assignment, type Node } from '../../src-worker/system/graph.js';
import { OPERATIONS } from '../../src-worker/system/operations.js';

/**
 * Runs a program on the named arrays, in place, in the plainest way: assignment by assignment, member by
 * member. It throws where a program leaves an array or mixes the members of two loops.
 */
export function interpret(assignments: Assignment[], arrays: Record<string, Float64Array>): void {
  const checked = (array: string, slot: number): number => {
    if (!(slot >= 0 && slot < arrays[array]?.length)) throw new Error(`${array}[${slot}] does not exist.`);
    return slot;
  };
  for (const { target, value, accumulate } of assignments) {
    const nodes = reachable([value]);
    if (nodes.some((node) => node.domain && node.domain !== target.domain)) {
      throw new Error(`An assignment to ${target.array} uses a value of another loop.`);
    }
    for (let member = 0; member < (target.domain?.count ?? 1); member++) {
      const values = new Map<Node, number>();
      const valueOf = (node: Node): number => values.get(node) ?? NaN;
      for (const node of nodes) {
        if (node.op === 'constant') values.set(node, memberOf(node.value, member));
        else if (node.op === 'load') {
          const { array, slots } = node.access;
          const slot = checked(array, memberOf(slots, member));
          values.set(node, arrays[array][slot]);
        } else {
          const operation: (...operands: number[]) => number = OPERATIONS[node.op];
          values.set(node, operation(...node.args.map(valueOf)));
        }
      }
      const slot = checked(target.array, memberOf(target.slots, member));
      arrays[target.array][slot] = valueOf(value) + (accumulate ? arrays[target.array][slot] : 0);
    }
  }
}
