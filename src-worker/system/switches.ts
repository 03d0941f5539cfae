import { reachable, type Node } from './graph.js';
import { membersOf, rateAssignments, withIntermediates } from './program.js';
import type { Switch, System } from './system.js';
import { loadAt, storeAt } from './vector-code.js';

/** The array that holds the value of each switch. */
export const MODES = 'modes';

/** The value of a switch at an argument. */
export const modeAt = (argument: number, isFloor: boolean): number =>
  isFloor ? Math.floor(argument) || 0 : Number(argument >= 0);

/**
 * The system with each jump in its rates and its events' conditions replaced by a mode, which stays as it is until a solver sets it. The rates
 * are then smooth, even past the point where a mode should have changed.
 */
export function freezeSwitches(live: System): System {
  const { graph } = live;
  const switches: Switch[] = [];
  const frozen = new Map<Node, Node>();
  const frozenOf = (node: Node): Node => frozen.get(node) ?? node;
  let count = 0;
  const conditions = live.events.flatMap(({ condition }) =>
    condition ? storeAt(MODES, { slots: 0 }, condition) : [],
  );
  const program = withIntermediates(live, [...rateAssignments(live, 'all'), ...conditions]);
  for (const node of reachable(program.map(({ value }) => value))) {
    if (node.op === 'step' || node.op === 'floor') {
      const place = { slots: new Int32Array(membersOf(node)).map(() => count++), domain: node.domain };
      switches.push({ op: node.op, argument: frozenOf(node.args[0]), ...place });
      frozen.set(node, loadAt(graph, MODES, place));
    } else if (node.op !== 'constant' && node.op !== 'load' && node.args.some((arg) => frozen.has(arg))) {
      frozen.set(node, graph.apply(node.op, ...node.args.map(frozenOf)));
    }
  }
  if (count === 0 && live.events.length === 0) return live;
  return {
    ...live,
    intermediates: live.intermediates.map((assignment) => ({
      ...assignment,
      value: frozenOf(assignment.value),
    })),
    rates: live.rates.map((rate) => ({ ...rate, value: frozenOf(rate.value) })),
    events: live.events.map((event) => ({
      ...event,
      condition: event.condition && frozenOf(event.condition),
    })),
    frozen: { live, switches, count },
  };
}
