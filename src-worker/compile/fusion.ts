import { reachable, type Access, type Assignment, type Node } from '../system/graph.js';

/** Which slots of which arrays a loop touches. Most are never asked about, so they are marked only then. */
class SlotSet {
  private readonly arrays = new Map<string, { marks: Set<number>; unmarked: Access[] }>();

  add(access: Access): void {
    const own = this.arrays.get(access.array) ?? { marks: new Set(), unmarked: [] };
    this.arrays.set(access.array, own);
    own.unmarked.push(access);
  }

  overlaps({ array, slots }: Access): boolean {
    const own = this.arrays.get(array);
    if (!own) return false;
    const { marks, unmarked } = own;
    if (unmarked.some((access) => access.slots === slots)) return true;
    for (const access of unmarked.splice(0)) {
      if (typeof access.slots === 'number') marks.add(access.slots);
      else for (const slot of access.slots) marks.add(slot);
    }
    return typeof slots === 'number' ? marks.has(slots) : slots.some((slot) => marks.has(slot));
  }
}

/** A loop reads before it writes, so each member may replace the very slot that it has read. */
function spoils({ target, accumulate }: Assignment, read: Access): boolean {
  if (read.array !== target.array || (read.slots === target.slots && !accumulate)) return false;
  const slots = new SlotSet();
  slots.add(read);
  return slots.overlaps(target);
}

/** Groups neighbouring assignments that can share one loop, because none touches a slot that another writes. */
export function fuseLoops(program: Assignment[]): Assignment[][] {
  const written = new Set(program.map(({ target }) => target.array));
  const groups: Assignment[][] = [];
  let [reads, writes, seen] = [[] as Access[], new SlotSet(), new Set<Node>()];
  const newLoads = (value: Node): Access[] =>
    reachable([value], (node) => seen.has(node)).flatMap((node) => {
      seen.add(node);
      return node.op === 'load' && written.has(node.access.array) ? [node.access] : [];
    });
  for (const assignment of program) {
    const { target, value } = assignment;
    if (!target.domain) {
      groups.push([assignment]);
      continue;
    }
    const last = groups.at(-1);
    let loads = last?.[0].target.domain === target.domain ? newLoads(value) : undefined;
    if (
      !loads ||
      reads.some((read) => spoils(assignment, read)) ||
      [target, ...loads].some((access) => writes.overlaps(access))
    ) {
      [reads, writes, seen] = [[], new SlotSet(), new Set()];
      groups.push([]);
      loads = newLoads(value);
    }
    groups[groups.length - 1].push(assignment);
    writes.add(target);
    reads.push(...loads);
  }
  return groups;
}
