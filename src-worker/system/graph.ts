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
  /** The last search of `reachable` that met it. */
  search: number;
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

const NO_ARGS: readonly Node[] = [];

/** All fields in one order, so that V8 sees one shape. */
const newNode = (
  id: number,
  op: Node['op'],
  args: readonly Node[],
  domain?: Domain,
  access?: Access,
  value?: Value,
): Node => ({ id, op, args, domain, access, value, search: 0 }) as Node;

class ParametricNode {
  readonly op = 'constant';
  readonly args = NO_ARGS;
  search = 0;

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

let searches = 0;

/** The nodes that the roots need, in an order of evaluation. */
export function reachable(roots: Iterable<Node>, isKnown?: (node: Node) => boolean): Node[] {
  const search = ++searches;
  const found: Node[] = [];
  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.search === search) continue;
    node.search = search;
    if (isKnown?.(node)) continue;
    found.push(node);
    for (let at = 0; at < node.args.length; at++) pending.push(node.args[at]);
  }
  return found.reverse().sort((a, b) => a.id - b.id);
}

/** Small enough for V8 to keep it unboxed. */
const mixed = (hash: number, value: number): number => (Math.imul(hash, 0x9e3779b1) + value) & 0x3fffffff;

/** Builds expressions with constants folded and equal subexpressions shared. */
export class Graph {
  size = 0;
  private tape: Tape | undefined;
  private readonly shared = new Map<string | number | Parametric, Node>();
  /** By a hash of the operands or the slots. Where a key is taken by another node, the next one is tried. */
  private readonly operations = new Map<number, Node>();
  private readonly tableLoads = new Map<Domain, Map<number, LoadNode>>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: Value | Parametric, domain?: Domain): Node {
    if (value instanceof Parametric) return this.parametric(value, domain);
    if (typeof value === 'number') {
      const twin = this.tape?.noteLiteral(value);
      return (
        (twin && this.shared.get(twin)) ??
        this.share(value, (id) => newNode(id, 'constant', NO_ARGS, undefined, undefined, value))
      );
    }
    if (isUniform(value)) return this.constant(value[0]);
    return newNode(this.nextId(), 'constant', NO_ARGS, domain, undefined, value);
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
      return this.share(`${array}@${single.slots}`, (id) => newNode(id, 'load', NO_ARGS, undefined, single));
    }
    const loads = this.tableLoads.get(domain) ?? new Map<number, LoadNode>();
    this.tableLoads.set(domain, loads);
    let key = mixed(mixed(slots[0], slots[slots.length >> 1]), slots[slots.length - 1]);
    for (let at = 0; at < array.length; at++) key = mixed(key, array.charCodeAt(at));
    for (let known = loads.get(key); known; known = loads.get(++key)) {
      const other = known.access;
      if (other.array !== array) continue;
      if (slots === other.slots || slots.every((slot, member) => slot === memberOf(other.slots, member)))
        return known;
    }
    const node = newNode(this.nextId(), 'load', NO_ARGS, domain, access) as LoadNode;
    loads.set(key, node);
    return node;
  }

  apply(op: Operation, ...args: Node[]): Node {
    let domain: Domain | undefined;
    let isConstant = true;
    for (let at = 0; at < args.length; at++) {
      domain ??= args[at].domain;
      isConstant &&= args[at].op === 'constant';
    }
    if (isConstant) return this.fold(op, args as ConstantNode[], domain);
    if ((op === 'add' || op === 'mul') && args[0].id > args[1].id) args.reverse();
    const simpler = this.simplify(op, args[0], args[1], args[2]);
    if (simpler) return simpler;
    let key = op.charCodeAt(0);
    for (let at = 0; at < args.length; at++) key = mixed(key, args[at].id);
    for (let known = this.operations.get(key); known; known = this.operations.get(++key))
      if (known.op === op && known.args.every((arg, at) => arg.id === args[at].id)) return known;
    const node = newNode(this.nextId(), op, args, domain);
    this.operations.set(key, node);
    return node;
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

  private simplify(op: Operation, a: Node, b: Node, c: Node): Node | undefined {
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
    let node = this.shared.get(key);
    if (!node) this.shared.set(key, (node = create(this.nextId())));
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
