import { InputError } from '../base/input-error.js';
import { MODEL_LIMITS } from '../base/limits.js';
import { OPERATIONS, type Operation } from './operations.js';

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

export type ConstantNode = NodeBase & { readonly op: 'constant'; readonly value: number | Float64Array };
export type LoadNode = NodeBase & { readonly op: 'load'; readonly access: Access };
export type OperationNode = NodeBase & { readonly op: Operation };
export type Node = ConstantNode | LoadNode | OperationNode;

export interface Assignment {
  target: Access;
  value: Node;
  /** Combines the value with what the slot holds. A loop may do so with one slot for all its members. */
  accumulate?: 'add' | 'larger';
}

const LARGEST_UNROLLED_POWER = 64;

/** What a member has of something that is either shared or given per member. */
export const memberOf = (values: number | ArrayLike<number>, member: number): number =>
  typeof values === 'number' ? values : values[member];

export const numberOf = (node: Node): number | undefined =>
  node.op === 'constant' && typeof node.value === 'number' ? node.value : undefined;

const isUniform = (values: Int32Array | Float64Array): boolean =>
  values.every((value) => value === values[0] || Object.is(value, values[0]));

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
  private size = 0;
  private readonly shared = new Map<string | number, Node>();
  private readonly tableLoads = new Map<Domain, LoadNode[]>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number | Float64Array, domain?: Domain): Node {
    if (typeof value === 'number')
      return this.share(value, (id) => ({ id, op: 'constant', value, args: [] }));
    if (isUniform(value)) return this.constant(value[0]);
    return { id: this.nextId(), op: 'constant', value, domain, args: [] };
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

  private fold(op: Operation, args: ConstantNode[], domain?: Domain): Node {
    const evaluate: (...values: number[]) => number = OPERATIONS[op];
    const [a, b = a, c = a] = args.map((arg) => arg.value);
    const at = (member: number): number =>
      evaluate(memberOf(a, member), memberOf(b, member), memberOf(c, member));
    if (!domain) return this.constant(at(0));
    return this.constant(
      new Float64Array(domain.count).map((_, member) => at(member)),
      domain,
    );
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
        return numberOf(a) === -1 ? this.neg(b) : numberOf(b) === -1 ? this.neg(a) : undefined;
      case 'div':
        return b === one || a === zero ? a : undefined;
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined;
      case 'pow':
        return this.simplePower(a, numberOf(b));
      case 'select':
        return b === c ? b : a === zero ? c : numberOf(a) !== undefined ? b : undefined;
      default:
        return undefined;
    }
  }

  private simplePower(base: Node, exponent: number | undefined): Node | undefined {
    if (exponent === 0.5) return this.apply('sqrt', base);
    if (exponent === undefined || !Number.isInteger(exponent)) return undefined;
    if (Math.abs(exponent) > LARGEST_UNROLLED_POWER) return undefined;
    const power = (n: number): Node => {
      if (n < 2) return n === 0 ? this.one : base;
      if (n % 2 === 1) return this.mul(power(n - 1), base);
      const half = power(n / 2);
      return this.mul(half, half);
    };
    return exponent < 0 ? this.div(this.one, power(-exponent)) : power(exponent);
  }

  private share(key: string | number, create: (id: number) => Node): Node {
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
