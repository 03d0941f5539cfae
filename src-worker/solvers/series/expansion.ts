/**
 * Taylor coefficients in time of a system's expressions (Griewank and Walther, Evaluating Derivatives, chapter 13).
 * Coefficient j of an operation is linear in its operands' coefficients j, plus an inner sum over lower ones.
 */
import { partialOf } from '../../system/derivatives.js';
import {
  Graph,
  currentOf,
  isNumber,
  reachable,
  type Assignment,
  type ConstantNode,
  type LoadNode,
  type Node,
  type OperationNode,
} from '../../system/graph.js';
import { membersOf, rateAssignments, withIntermediates } from '../../system/program.js';
import { INTERMEDIATES, STATE, type System } from '../../system/system.js';
import { loadAt, storeAt, sumOf, tableAt, type Place } from '../../system/vector-code.js';
import { exprelSlope } from './exprel-slope.js';

/** The coefficients of those expressions that later coefficients need, and the inner sums. */
export const [KEPT, INNER] = ['kept', 'inner'];

/** The array of coefficient j of another. The values themselves keep their array's name. */
export const coefficientsOf = (array: string, j: number): string => (j === 0 ? array : `${array} ${j}`);

const LINEAR: ReadonlySet<Node['op']> = new Set(['add', 'sub', 'neg', 'select', 'load']);

/** What must be kept to expand a system, and the programs that find one coefficient. */
export class Expansion {
  /** The length of the arrays of kept values and of inner sums. */
  length = 0;
  private readonly places = new Map<Node, Place>();
  /** Nodes that are constant in time, at least between two jumps. */
  private readonly flat = new Map<Node, boolean>();
  private readonly keptValues = new Set<Node>();
  private readonly keptSeries = new Set<Node>();
  private readonly nodes: Node[];
  /** The operations that have an inner sum. */
  private readonly nonlinear: OperationNode[] = [];

  constructor(private readonly system: System) {
    const expanded = new Set(
      withIntermediates(system, rateAssignments(system, 'all')).map(({ value }) => value),
    );
    for (const node of expanded) for (const next of this.prepare(node)) expanded.add(next);
    this.nodes = [...expanded].sort((a, b) => a.id - b.id);
    const domains = [...new Set(this.nonlinear.map(({ domain }) => domain))];
    this.nonlinear.sort((a, b) => domains.indexOf(a.domain) - domains.indexOf(b.domain));
  }

  /** About how long the programs of all coefficients are. A family counts once. */
  termsUpTo(degree: number): number {
    return degree * (2 * this.nodes.length + (this.nonlinear.length * degree) / 2);
  }

  /** Assignments that keep what later coefficients need from coefficient j. */
  kept(j: number): Assignment[] {
    return [...(j === 0 ? this.keptValues : this.keptSeries)]
      .filter(({ op }) => op !== 'load' && op !== 'constant')
      .map((node) => storeAt(KEPT, this.placeOf(node), node));
  }

  innerSums(j: number): Assignment[] {
    const graph = new Graph();
    if (j < 2) return [];
    return this.nonlinear.map((node) => storeAt(INNER, this.placeOf(node), this.innerSum(graph, node, j)));
  }

  /**
   * Coefficient j of each assignment and of the intermediates that it needs, in `graph`. With `withoutFast`, the
   * fast variables' own coefficient j counts as zero.
   */
  expand(graph: Graph, assignments: Assignment[], j: number, withoutFast = false): Assignment[] {
    const found = new Map<Node, Node>();
    const of = (node: Node): Node => found.get(node) ?? graph.zero;
    for (const node of this.nodes) {
      if (this.isFlat(node) || node.op === 'constant') continue;
      const isLoad = node.op === 'load';
      found.set(node, isLoad ? this.load(graph, node, j, withoutFast) : this.coefficient(graph, node, j, of));
    }
    return withIntermediates(this.system, assignments).map(({ target, value, accumulate }) => ({
      target: { ...target, array: coefficientsOf(target.array, j) },
      value: of(value),
      accumulate,
    }));
  }

  /** Notes what a node's rule reads from memory, and returns the nodes whose series it needs. */
  private prepare(node: Node): Node[] {
    if (this.isFlat(node) || node.op === 'constant' || node.op === 'load') return [];
    const [a, b] = node.args;
    const keep = (...series: Node[]): Node[] => {
      for (const kept of series) {
        this.keptValues.add(kept);
        if (!this.isFlat(kept)) this.keptSeries.add(kept);
      }
      return series;
    };
    if (node.op === 'select') this.keptValues.add(a);
    if (LINEAR.has(node.op)) return [...node.args];
    if (node.op === 'mul' && node.args.some((arg) => this.isFlat(arg))) {
      keep(this.isFlat(a) ? a : b);
      return [a, b];
    }
    if (node.op === 'div') this.keptValues.add(this.inverse(b));
    if (node.op === 'div' && this.isFlat(b)) return [a];
    this.nonlinear.push(node);
    if (node.op === 'mul') return keep(unscaled(a).base, unscaled(b).base);
    return node.op === 'div' ? [a, ...keep(b, node)] : keep(...this.chainRule(node).flat());
  }

  private coefficient(graph: Graph, node: OperationNode, j: number, of: (node: Node) => Node): Node {
    const { add, sub, mul } = graph;
    const [a, b, c] = node.args;
    const value = (kept: Node): Node => this.stored(graph, kept, 0);
    const inner = (): Node => (j < 2 ? graph.zero : loadAt(graph, INNER, this.placeOf(node)));
    if (node.op === 'select') return graph.apply('select', value(a), of(b), of(c));
    if (LINEAR.has(node.op)) return graph.apply(node.op, ...node.args.map(of));
    if (node.op === 'mul') {
      if (this.isFlat(a) || this.isFlat(b))
        return this.isFlat(a) ? mul(value(a), of(b)) : mul(value(b), of(a));
      const [p, q] = [unscaled(a), unscaled(b)];
      const ends = add(mul(value(p.base), of(q.base)), mul(of(p.base), value(q.base)));
      const scale = graph.derive([...p.factors, ...q.factors], () => scaleOf(p) * scaleOf(q));
      return mul(scale, add(inner(), ends));
    }
    if (node.op === 'div') {
      const top = this.isFlat(b) ? of(a) : sub(sub(of(a), inner()), mul(value(node), of(b)));
      return mul(top, value(this.inverse(b)));
    }
    return sumOf(graph, [inner(), ...this.chainRule(node).map(([arg, slope]) => mul(value(slope), of(arg)))]);
  }

  private innerSum(graph: Graph, node: OperationNode, j: number): Node {
    // From the middle outwards, since the outer terms hold the newest coefficients.
    const lower = Array.from({ length: j - 1 }, (_, i) => i + 1).sort(
      (p, q) => Math.abs(2 * p - j) - Math.abs(2 * q - j),
    );
    const product = (p: Node, q: Node, i: number): Node =>
      graph.mul(this.stored(graph, p, i), this.stored(graph, q, j - i));
    const convolution = (p: Node, q: Node, terms = lower): Node => {
      const products = terms.map((i) => product(p, q, i));
      // Two chains of additions run side by side.
      const [even, odd] = [0, 1].map((parity) =>
        sumOf(
          graph,
          products.filter((_, at) => at % 2 === parity),
        ),
      );
      return graph.add(even, odd);
    };
    if (node.op === 'div') return convolution(node.args[1], node);
    if (node.op === 'mul') {
      const [p, q] = node.args.map((arg) => unscaled(arg).base);
      if (p !== q) return convolution(p, q);
      const half = convolution(
        p,
        p,
        lower.filter((i) => 2 * i < j),
      );
      return graph.add(j % 2 === 0 ? product(p, p, j / 2) : graph.zero, graph.add(half, half));
    }
    const terms = this.chainRule(node).flatMap(([arg, slope]) =>
      lower.map((i) => graph.mul(graph.constant(i / j), product(arg, slope, i))),
    );
    return sumOf(graph, terms);
  }

  /** The pairs (a, ∂u/∂a) of u′ = Σ ∂u/∂a · a′. */
  private chainRule(node: OperationNode): Node[][] {
    const { graph } = this.system;
    return node.args.flatMap((arg, operand) => {
      if (this.isFlat(arg)) return [];
      if (node.op === 'exprel') return [[arg, exprelSlope(graph, node)]];
      if (operand > 0 || (node.op !== 'pow' && node.op !== 'sqrt'))
        return [[arg, partialOf(graph, node, operand)]];
      // In terms of u, or each power would need the series of a lower one. A base that rests at 0 stays flat.
      const slope =
        node.op === 'pow' ? graph.mul(node.args[1], graph.div(node, arg)) : partialOf(graph, node, 0);
      return [[arg, graph.apply('select', arg, slope, graph.zero)]];
    });
  }

  private load(graph: Graph, node: LoadNode, j: number, withoutFast: boolean): Node {
    const { array, domain } = node.access;
    const loaded = this.stored(graph, node, j);
    if (!withoutFast || array !== STATE) return loaded;
    const { slowCount, size } = this.system;
    const isFast = (slot: number): number => Number(slot >= slowCount && slot < size);
    const mask = graph.constant(tableAt(node.access, isFast), domain);
    return graph.apply('select', mask, graph.zero, loaded);
  }

  private stored(graph: Graph, node: Node, j: number): Node {
    if (j > 0 && this.isFlat(node)) return graph.zero;
    if (node.op === 'constant') return graph.copy(node);
    if (node.op === 'load') return loadAt(graph, coefficientsOf(node.access.array, j), node.access);
    return loadAt(graph, coefficientsOf(KEPT, j), this.placeOf(node));
  }

  private inverse(node: Node): Node {
    const { graph } = this.system;
    return graph.div(graph.one, node);
  }

  private placeOf(node: Node): Place {
    const place = this.places.get(node) ?? {
      slots: new Int32Array(membersOf(node)).map(() => this.length++),
      domain: node.domain,
    };
    this.places.set(node, place);
    return place;
  }

  private isFlat(root: Node): boolean {
    const { flat } = this;
    if (flat.has(root)) return flat.get(root) === true;
    for (const node of reachable([root], (known) => flat.has(known))) {
      const moves = node.op === 'load' && [STATE, INTERMEDIATES].includes(node.access.array);
      flat.set(
        node,
        node.op === 'step' || node.op === 'floor' || (!moves && node.args.every((arg) => flat.get(arg))),
      );
    }
    return flat.get(root) === true;
  }
}

interface Multiple {
  sign: number;
  factors: ConstantNode[];
  base: Node;
}

const scaleOf = ({ sign, factors }: Multiple): number =>
  factors.reduce((scale, factor) => scale * (currentOf(factor) as number), sign);

/** A node as a number times another, which saves keeping the series of a mere multiple. */
function unscaled(node: Node): Multiple {
  const factors: ConstantNode[] = [];
  let [sign, base] = [1, node];
  for (;;) {
    const factor = base.op === 'mul' ? base.args.find(isNumber) : undefined;
    if (factor) factors.push(factor);
    else if (base.op === 'neg') sign = -sign;
    else return { sign, factors, base };
    base = base.args.find((arg) => arg !== factor) as Node;
  }
}
