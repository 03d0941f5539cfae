/** The parts of a system that depend on time alone. */
import { reachable, type Node } from '../../system/graph.js';
import { rateAssignments, withIntermediates } from '../../system/program.js';
import { MODES } from '../../system/switches.js';
import { STATE, type Switch, type System } from '../../system/system.js';

/** `plain` is a ramp or a sum of waves, which no solver overlooks. Anything `shaped` may be a narrow pulse. */
const KINDS = { constant: 0, plain: 1, shaped: 2, state: 3 } as const;

export interface Forcing {
  /** The operations that give a function of time its shape. */
  shapes: Node[];
  /** The switches that time alone throws. */
  timedSwitches: Switch[];
}

/** Of the rates, or of other `values`. */
export function forcingOf(
  system: System,
  values = withIntermediates(system, rateAssignments(system, 'all')).map(({ value }) => value),
): Forcing {
  const switches = system.frozen?.switches ?? [];
  const kinds = new Map<Node, number>();
  const shaping = new Set<Node>();
  for (const node of reachable([...values, ...switches.map(({ argument }) => argument)])) {
    const operands = node.args.map((arg) => kinds.get(arg) as number);
    let kind = Math.max(KINDS.constant, ...operands);
    if (node.op === 'load' && node.access.array !== MODES) {
      kind = node.access.array === STATE && node.access.slots === system.size ? KINDS.plain : KINDS.state;
    } else if (kind !== KINDS.constant && kind !== KINDS.state && givesShape(node, operands)) {
      kind = KINDS.shaped;
      shaping.add(node);
    }
    kinds.set(node, kind);
  }
  return {
    shapes: reachable(values).filter((node) => shaping.has(node)),
    timedSwitches: switches.filter(({ argument }) => kinds.get(argument) !== KINDS.state),
  };
}

function givesShape({ op }: Node, [a, b]: number[]): boolean {
  if (op === 'mul') return a !== KINDS.constant && b !== KINDS.constant;
  if (op === 'div') return b !== KINDS.constant;
  if (op === 'sin' || op === 'cos') return a === KINDS.shaped;
  return op !== 'add' && op !== 'sub' && op !== 'neg' && op !== 'select';
}
