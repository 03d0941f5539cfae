import { currentOf, decide, memberOf, reachable, type Node } from './graph.js';
import { membersOf, rateAssignments, withIntermediates } from './program.js';
import { INTERMEDIATES, STATE, type System } from './system.js';

/** The variables of which any one, at zero, makes an expression zero. `undefined` stands for all: it is zero anyway. */
type Factors = readonly number[] | undefined;

const NONE: Factors = [];
/** Operations that are zero where their first operand is. */
const THROUGH_ORIGIN = new Set(
  'neg sqrt pow sin tan asin atan sinh tanh asinh atanh erf expm1 log1p'.split(' '),
);

const ofSum = (a: Factors, b: Factors): Factors =>
  !a || !b ? (a ?? b) : a.length === 0 || b.length === 0 ? NONE : a.filter((slot) => b.includes(slot));
const ofProduct = (a: Factors, b: Factors): Factors =>
  !a || !b ? undefined : a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])];

/** The slots of the variables whose rate is zero wherever they are, as in x' = x·g. They can never change sign. */
export function selfVanishingSlots(system: System): number[] {
  const stored: Factors[] = Array(system.intermediateCount).fill(NONE);
  const known = new Map<Node, Factors[]>();
  const at = (node: Node, member: number): Factors => known.get(node)?.[node.domain ? member : 0];
  const factorsOf = (node: Node, member: number): Factors => {
    if (node.op === 'constant') return memberOf(currentOf(node), member) === 0 ? undefined : NONE;
    if (node.op === 'load') {
      const slot = memberOf(node.access.slots, member);
      if (node.access.array === INTERMEDIATES) return stored[slot];
      return node.access.array === STATE && slot < system.size ? [slot] : NONE;
    }
    const [a, b, c] = node.args.map((arg) => at(arg, member));
    const [first, second] = node.args;
    if (node.op === 'add' || node.op === 'sub') return ofSum(a, b);
    if (node.op === 'mul') return ofProduct(a, b);
    if (node.op === 'div') return a?.filter((slot) => !b?.includes(slot));
    if (node.op === 'select')
      return first.op === 'constant' ? (memberOf(currentOf(first), member) !== 0 ? b : c) : ofSum(b, c);
    if (
      node.op === 'pow' &&
      second.op === 'constant' &&
      !decide(second, (value) => memberOf(value, member) > 0)
    )
      return NONE;
    return THROUGH_ORIGIN.has(node.op) ? a : NONE;
  };

  const found: number[] = [];
  for (const { target, value, accumulate } of withIntermediates(system, rateAssignments(system, 'all'))) {
    for (const node of reachable([value], (seen) => known.has(seen))) {
      known.set(
        node,
        Array.from({ length: membersOf(node) }, (_, member) => factorsOf(node, member)),
      );
    }
    for (let member = 0; member < membersOf(target); member++) {
      const [slot, factors] = [memberOf(target.slots, member), at(value, member)];
      if (target.array === INTERMEDIATES) stored[slot] = accumulate ? ofSum(stored[slot], factors) : factors;
      else if (slot < system.differentialCount && factors?.includes(slot)) found.push(slot);
    }
  }
  return found;
}
