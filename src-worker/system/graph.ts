import { InputError } from '../base/input-error.js';
import { MODEL_LIMITS } from '../base/limits.js';
import { OPERATIONS, type Operation } from './operations.js';
import { Parametric, isUniform, type Tape, type Value } from './parametric.js';

/** The members over which one loop runs. A node with no domain is a single number. */
export interface Domain {
  readonly count: number;
}

/** One slot of a named array, or one slot for each member of a domain. */
export interface Access {
  array: string;
  slots: number | Int32Array;
  domain?: Domain;
}

interface NodeBase {
  /** Operands always have smaller ids, so ascending ids are an order of evaluation. */
  readonly id: number;
  readonly domain?: Domain;
  readonly args: readonly Node[];
}

export type ConstantNode = NodeBase & {
  readonly op: 'constant';
  /** Reading it pins a parametric constant, so that another value compiles again. See `currentOf` and `decide`. */
  readonly value: Value;
  readonly parametric?: Parametric;
};
export type LoadNode = NodeBase & { readonly op: 'load'; readonly access: Access };
export type OperationNode = NodeBase & { readonly op: Operation };
export type Node = ConstantNode | LoadNode | OperationNode;

export interface Assignment {
  target: Access;
  value: Node;
  /** Combines the value with what the slot holds. A loop may do so with one slot for all its members. */
  accumulate?: 'add' | 'larger';
}

/** Repeated squaring up to here takes at most ten products, which beats a call of `pow`. */
const MAX_UNROLLED_POWER = 64;

/** What a member has of something that is either shared or given per member. */
export const memberOf = (values: number | ArrayLike<number>, member: number): number =>
  typeof values === 'number' ? values : values[member];

export const numberOf = (node: Node): number | undefined =>
  node.op === 'constant' && typeof node.value === 'number' ? node.value : undefined;

/**
 * A constant's value in this solve. Nothing that outlasts the solve may depend on it, except on its shape and on
 * where it is zero, which are always guarded.
 */
export const currentOf = (node: ConstantNode): Value => node.parametric?.current ?? node.value;

export const isNumber = (node: Node): node is ConstantNode =>
  node.op === 'constant' && typeof currentOf(node) === 'number';

/** Asks a question about a constant, and guards the answer. */
export function decide(node: ConstantNode, question: (value: Value) => boolean): boolean {
  const answer = question(currentOf(node));
  node.parametric?.tape.guard(() => question(currentOf(node)) === answer);
  return answer;
}

class ParametricNode {
  readonly op = 'constant';
  readonly args = [];

  constructor(
    readonly id: number,
    readonly parametric: Parametric,
    readonly domain?: Domain,
  ) {}

  get value(): Value {
    return this.parametric.pin();
  }
}

const isMinusOne = (node: Node): boolean => node.op === 'constant' && currentOf(node) === -1;

const isSimpleExponent = (value: Value): boolean =>
  typeof value === 'number' &&
  (value === 0.5 || (Number.isInteger(value) && Math.abs(value) <= MAX_UNROLLED_POWER));

/** The nodes that the roots need, in an order of evaluation. */
export function reachable(roots: Iterable<Node>, isKnown?: (node: Node) => boolean): Node[] {
  const found = new Set<Node>();
  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (found.has(node) || isKnown?.(node)) continue;
    found.add(node);
    pending.push(...node.args);
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/** Builds expressions with constants folded and equal subexpressions shared. */
export class Graph {
  size = 0;
  private tape: Tape | undefined;
  private readonly shared = new Map<string | number | Parametric, Node>();
  private readonly tableLoads = new Map<Domain, LoadNode[]>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: Value | Parametric, domain?: Domain): Node {
    if (value instanceof Parametric) return this.parametric(value, domain);
    if (typeof value === 'number') {
      const twin = this.tape?.noteLiteral(value);
      return (
        (twin && this.shared.get(twin)) ??
        this.share(value, (id) => ({ id, op: 'constant', value, args: [] }))
      );
    }
    if (isUniform(value)) return this.constant(value[0]);
    return { id: this.nextId(), op: 'constant', value, domain, args: [] };
  }

  /** A constant of another graph. */
  copy(node: ConstantNode): Node {
    return this.constant(node.parametric ?? node.value, node.domain);
  }

  /** The constant that `compute` makes of `currentOf` its sources. It follows the parameters if they do. */
  derive(sources: ConstantNode[], compute: () => Value, domain?: Domain): Node {
    const tape = sources.find(({ parametric }) => parametric && !parametric.isPinned)?.parametric?.tape;
    return this.constant(tape ? tape.record(compute) : compute(), domain);
  }

  load(access: Access): Node {
    const { array, slots, domain } = access;
    if (typeof slots === 'number' || !domain || isUniform(slots)) {
      const single = { array, slots: memberOf(slots, 0) };
      return this.share(`${array}@${single.slots}`, (id) => ({ id, op: 'load', access: single, args: [] }));
    }
    const loads = this.tableLoads.get(domain) ?? [];
    this.tableLoads.set(domain, loads);
    const isSame = ({ access: other }: LoadNode): boolean =>
      other.array === array &&
      (slots === other.slots || slots.every((slot, member) => slot === memberOf(other.slots, member)));
    const known = loads.find(isSame);
    if (known) return known;
    loads.push({ id: this.nextId(), op: 'load', access, domain, args: [] });
    return loads[loads.length - 1];
  }

  apply(op: Operation, ...args: Node[]): Node {
    const domain = args.find((arg) => arg.domain)?.domain;
    if (args.every((arg) => arg.op === 'constant')) return this.fold(op, args, domain);
    if (op === 'add' || op === 'mul') args.sort((a, b) => a.id - b.id);
    const key = `${op} ${args.map((arg) => arg.id).join()}`;
    return this.simplify(op, args) ?? this.share(key, (id) => ({ id, op, args, domain }));
  }

  add = (a: Node, b: Node): Node => this.apply('add', a, b);
  sub = (a: Node, b: Node): Node => this.apply('sub', a, b);
  mul = (a: Node, b: Node): Node => this.apply('mul', a, b);
  div = (a: Node, b: Node): Node => this.apply('div', a, b);
  neg = (a: Node): Node => this.apply('neg', a);

  private parametric(constant: Parametric, domain?: Domain): Node {
    if (!this.tape) {
      this.tape = constant.tape;
      for (const key of this.shared.keys()) if (typeof key === 'number') this.tape.noteLiteral(key);
    }
    if (constant.isPinned) return this.constant(constant.current, domain);
    if (typeof constant.current !== 'number') return new ParametricNode(this.nextId(), constant, domain);
    return this.share(constant, (id) => new ParametricNode(id, constant));
  }

  private fold(op: Operation, args: ConstantNode[], domain?: Domain): Node {
    const evaluate: (...values: number[]) => number = OPERATIONS[op];
    const compute = (): Value => {
      const [a, b = a, c = a] = args.map(currentOf);
      const at = (member: number): number =>
        evaluate(memberOf(a, member), memberOf(b, member), memberOf(c, member));
      return domain ? new Float64Array(domain.count).map((_, member) => at(member)) : at(0);
    };
    return this.derive(args, compute, domain);
  }

  private simplify(op: Operation, [a, b, c]: Node[]): Node | undefined {
    const { zero, one } = this;
    switch (op) {
      case 'add':
        if (a === zero) return b;
        return b.op === 'neg' ? this.sub(a, b.args[0]) : a.op === 'neg' ? this.sub(b, a.args[0]) : undefined;
      case 'sub':
        if (a === zero) return this.neg(b);
        return b === zero ? a : b.op === 'neg' ? this.add(a, b.args[0]) : undefined;
      case 'mul':
        if (a === zero || a === one) return a === zero ? zero : b;
        return isMinusOne(a) ? this.neg(b) : isMinusOne(b) ? this.neg(a) : undefined;
      case 'div':
        return b === one || a === zero ? a : undefined;
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined;
      case 'pow':
        return isNumber(b) && decide(b, isSimpleExponent)
          ? this.simplePower(a, b.value as number)
          : undefined;
      case 'select':
        return b === c ? b : a === zero ? c : isNumber(a) ? b : undefined;
      default:
        return undefined;
    }
  }

  private simplePower(base: Node, exponent: number): Node {
    if (exponent === 0.5) return this.apply('sqrt', base);
    const power = (n: number): Node => {
      if (n < 2) return n === 0 ? this.one : base;
      if (n % 2 === 1) return this.mul(power(n - 1), base);
      const half = power(n / 2);
      return this.mul(half, half);
    };
    return exponent < 0 ? this.div(this.one, power(-exponent)) : power(exponent);
  }

  private share(key: string | number | Parametric, create: (id: number) => Node): Node {
    const node = this.shared.get(key) ?? create(this.nextId());
    this.shared.set(key, node);
    return node;
  }

  private nextId(): number {
    if (this.size >= MODEL_LIMITS.operations) {
      throw new InputError(
        `The model expands to more than ${MODEL_LIMITS.operations} operations. Write repeated equations as a family.`,
      );
    }
    return this.size++;
  }
}
