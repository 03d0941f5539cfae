/** Building blocks for programs that treat a stretch of an array alike. */
import { reachable, type Access, type Assignment, type Graph, type Node } from './graph.js';
import { LIBRARY_FUNCTIONS } from './operations.js';
import { membersOf } from './program.js';
import type { System } from './system.js';

/** Slots that mean the same in several arrays. */
export type Place = Omit<Access, 'array'>;

/** Up to this many entries are written out, so that they stay in registers. More would only take longer to compile. */
const MAX_UNROLLED = 8;

/** The entries from `first` up to `end`: one by one if they are few, else as a loop. */
export function placesIn(first: number, end: number): Place[] {
  const slots = new Int32Array(end - first).map((_, index) => first + index);
  if (slots.length > MAX_UNROLLED) return [{ slots, domain: { count: slots.length } }];
  return Array.from(slots, (slot) => ({ slots: slot }));
}

export const loadAt = (graph: Graph, array: string, { slots, domain }: Place = { slots: 0 }): Node =>
  graph.load({ array, slots, domain });

export const storeAt = (array: string, { slots, domain }: Place, value: Node): Assignment => ({
  target: { array, slots, domain },
  value,
});

/** A number for each slot of a place, in the form of a constant's value. */
export const tableAt = ({ slots }: Place, valueOf: (slot: number) => number): number | Float64Array =>
  typeof slots === 'number' ? valueOf(slots) : Float64Array.from(slots, valueOf);

/** M times a slope, where the mass matrix M is 1 for a variable with a derivative and 0 for a constrained one. */
export const timesMass = (graph: Graph, system: System, place: Place, slope: Node): Node =>
  unlessConstrained(graph, system, place, slope, graph.zero);

export function unlessConstrained(
  graph: Graph,
  system: System,
  place: Place,
  value: Node,
  instead: Node,
): Node {
  if (system.constraints.length === 0) return value;
  const mass = tableAt(place, (slot) => Number(slot < system.differentialCount));
  return graph.apply('select', graph.constant(mass, place.domain), value, instead);
}

/** Adds in the order given, so put last what is ready last. */
export const sumOf = (graph: Graph, terms: Node[]): Node => terms.reduce(graph.add, graph.zero);

/** Rough nanoseconds for an operation on one number, and on one member of a loop. */
const [SINGLE_WORK, MEMBER_WORK, LIBRARY_WORK] = [0.12, 0.05, 20];

/** About how many nanoseconds a program takes. It is a model and no measurement, so choices made by it repeat. */
export function workOf(program: Assignment[]): number {
  const ofOne = (item: Pick<Access, 'domain'>): number =>
    item.domain ? MEMBER_WORK * item.domain.count : SINGLE_WORK;
  let work = program.reduce((sum, { target }) => sum + ofOne(target), 0);
  for (const node of reachable(program.map(({ value }) => value))) {
    if (node.op in LIBRARY_FUNCTIONS) work += LIBRARY_WORK * membersOf(node);
    else if (node.op !== 'constant') work += ofOne(node);
  }
  return work;
}
