import { currentOf, memberOf, reachable, type Node } from '../../system/graph.js';
import { LIBRARY_FUNCTIONS, OPERATIONS } from '../../system/operations.js';
import { membersOf } from '../../system/program.js';
import { MODES } from '../../system/switches.js';

/** One member of one node, with the places of its operands. */
interface Term {
  op: Node['op'];
  apply: (a: number, b: number) => number;
  a: number;
  b: number;
  c: number;
  /** For a load of a mode, its slot; otherwise −1. */
  mode: number;
}

const TURN = 2 * Math.PI;

/**
 * Bounds on expressions of time and modes alone, over a stretch of time. Over a single time they are its values.
 * It holds the parameters' present values, so it serves one solve.
 */
export class Intervals {
  from = NaN;
  to = NaN;
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly terms: Term[] = [];
  private readonly firstPlaces = new Map<Node, number>();

  constructor(
    roots: Node[],
    private readonly modes: Float64Array,
  ) {
    const values: number[] = [];
    for (const node of reachable(roots)) {
      this.firstPlaces.set(node, this.terms.length);
      for (let member = 0; member < membersOf(node); member++) {
        const [a = 0, b = 0, c = 0] = node.args.map((arg) => this.placeOf(arg, member));
        const mode =
          node.op === 'load' && node.access.array === MODES ? memberOf(node.access.slots, member) : -1;
        this.terms.push({ op: node.op, apply: OPERATIONS[node.op as 'add'], a, b, c, mode });
        values.push(node.op === 'constant' ? memberOf(currentOf(node), member) : 0);
      }
    }
    this.low = Float64Array.from(values);
    this.high = Float64Array.from(values);
  }

  placeOf(node: Node, member: number): number {
    return (this.firstPlaces.get(node) as number) + (node.domain ? member : 0);
  }

  evaluate(): void {
    const { terms, low, high } = this;
    for (let at = 0; at < terms.length; at++) {
      const { op, a, b, c, mode } = terms[at];
      if (op === 'constant') continue;
      if (op === 'load') {
        low[at] = mode < 0 ? this.from : this.modes[mode];
        high[at] = mode < 0 ? this.to : this.modes[mode];
      } else if (op === 'select') {
        // A condition that is made of modes is one number. Any other may take both branches.
        const first = low[a] !== 0 || high[a] !== 0 ? b : c;
        const second = low[a] <= 0 && high[a] >= 0 ? c : b;
        low[at] = Math.min(low[first], low[second]);
        high[at] = Math.max(high[first], high[second]);
      } else if (op === 'add' || op === 'sub') {
        low[at] = op === 'add' ? low[a] + low[b] : low[a] - high[b];
        high[at] = op === 'add' ? high[a] + high[b] : high[a] - low[b];
      } else {
        this.boundByCorners(at);
        this.addInnerExtremes(at);
      }
    }
  }

  private boundByCorners(at: number): void {
    const { low, high } = this;
    const { op, a, b, apply } = this.terms[at];
    const corners = apply.length > 1 && a !== b ? 4 : 2;
    low[at] = Infinity;
    high[at] = -Infinity;
    for (let corner = 0; corner < corners; corner++) {
      const p = corner & 1 ? high[a] : low[a];
      const q = corner === 1 || corner === 2 ? high[b] : low[b];
      // Arithmetic is written out, since a call would box its numbers.
      const value = op === 'mul' ? p * q : op === 'div' ? p / q : op === 'neg' ? -p : apply(p, q);
      low[at] = Math.min(low[at], value);
      high[at] = Math.max(high[at], value);
    }
  }

  private addInnerExtremes(at: number): void {
    const { low, high } = this;
    const { op, a, b } = this.terms[at];
    const spansZero = low[a] < 0 && high[a] > 0;
    let isUnbounded = false;
    if (op === 'sin' || op === 'cos') {
      const top = op === 'sin' ? TURN / 4 : 0;
      if (Math.floor((high[a] - top) / TURN) > Math.floor((low[a] - top) / TURN)) high[at] = 1;
      if (Math.floor((high[a] - top) / TURN + 0.5) > Math.floor((low[a] - top) / TURN + 0.5)) low[at] = -1;
    } else if (op === 'div') isUnbounded = low[b] < 0 && high[b] > 0;
    else if (op === 'tan') isUnbounded = Math.round(high[a] / Math.PI) > Math.round(low[a] / Math.PI);
    else if (op === 'atan2') isUnbounded = spansZero && low[b] < 0;
    else if (spansZero && op === 'cosh') low[at] = 1;
    else if (spansZero && op === 'mul' && a === b) low[at] = 0;
    else if (spansZero && op === 'pow') {
      low[at] = Math.min(low[at], LIBRARY_FUNCTIONS.pow(0, high[b]));
      isUnbounded = low[b] < 0;
    }
    // Where part of a stretch has no value, nothing is known of the rest.
    if (isUnbounded || (Number.isNaN(low[at]) && this.from < this.to)) {
      low[at] = -Infinity;
      high[at] = Infinity;
    }
  }
}
