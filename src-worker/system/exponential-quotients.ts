/**
 * Removes the 0/0 from x/(exp(x/k) − 1) and its kin, which lose every digit near x = 0. A product is split into
 * factors, exp(u) − 1 becomes u·exprel(u), and a factor of u cancels against its multiple across the fraction bar.
 */
import { currentOf, decide, isNumber, reachable, type Graph, type Node } from './graph.js';
import {
  MAX_DEFINITIONS,
  MAX_PARTS,
  agree,
  linearForm,
  ratioOf,
  type StoredDefinition,
} from './linear-form.js';

interface PoweredNode {
  node: Node;
  power: number;
  /** The difference whose exponent this factor comes from. */
  source?: Difference;
  isCancelled?: boolean;
}

/** A factor scale·(exp(exponent) − 1). */
interface Difference {
  factor: PoweredNode;
  scale: Node;
  exponent: Node;
  /** Whether it is written with expm1 already. */
  isAccurate: boolean;
}

export class ExponentialQuotients {
  /** Stored values, with a way to write each out for the members that load it. */
  private readonly stored = new Map<Node, () => Node>();
  private readonly written = new Map<Node, Node>();
  private readonly exponential = new Map<Node, boolean>();
  private isWritingOut = false;

  constructor(private readonly graph: Graph) {}

  /** Lets the search see through a load of a family's quantity. */
  define(load: Node, value: Node, writeOut: () => Node): void {
    if (load.op !== 'load' || this.stored.has(load)) return;
    this.stored.set(load, writeOut);
    this.exponential.set(load, this.hasExponential(value));
  }

  /** The same value without its 0/0, or the product itself if it has none. */
  regular(product: Node): Node {
    if ((product.op !== 'mul' && product.op !== 'div') || !this.hasExponential(product)) return product;
    const { graph } = this;
    const outer = this.factorsOf(product, 1);
    if (outer.every(({ power }) => power > 0)) return product;
    const differences = outer.flatMap((factor) => this.differenceOf(factor) ?? []);
    const inner = differences.flatMap((source) =>
      this.factorsOf(source.exponent, source.factor.power).map((factor): PoweredNode => ({
        ...factor,
        source,
      })),
    );
    const ratios = this.cancel(inner, outer);
    const used = new Set(inner.flatMap(({ source, isCancelled }) => (isCancelled && source) || []));
    // A difference that cancels against nothing still keeps its digits as expm1.
    const rewritten = differences.filter((difference) => used.has(difference) || !difference.isAccurate);
    if (rewritten.length === 0) return product;

    for (const { factor } of rewritten) factor.isCancelled = true;
    const kept = inner.filter(({ source }) => source && used.has(source));
    const regular = this.productOf([
      ...[...outer, ...kept].filter(({ isCancelled }) => !isCancelled),
      ...ratios,
      ...rewritten.flatMap((difference) =>
        [difference.scale, graph.apply(used.has(difference) ? 'exprel' : 'expm1', difference.exponent)].map(
          (node) => ({ node, power: difference.factor.power }),
        ),
      ),
    ]);
    // Where a divisor of u is 0, u·exprel(u) has no value but exp(u) − 1 may have one.
    return kept
      .filter((factor) => !isMultiplier(factor) && mayVanish(factor.node))
      .reduce((value, { node }) => graph.apply('select', node, value, product), regular);
  }

  /** Marks the pairs that cancel, and returns what is left of each. */
  private cancel(inner: PoweredNode[], outer: PoweredNode[]): PoweredNode[] {
    const isOpen = (factor: PoweredNode): boolean =>
      !factor.isCancelled && factor.node.op !== 'constant' && isMultiplier(factor);
    const ratios: PoweredNode[] = [];
    for (const factor of inner) {
      for (const other of [...outer, ...inner]) {
        if (!isOpen(factor) || !isOpen(other) || other.power === factor.power) continue;
        const ratio = this.ratio(other.node, factor.node);
        if (!ratio) continue;
        factor.isCancelled = other.isCancelled = true;
        ratios.push({ node: ratio, power: other.power });
      }
    }
    return ratios;
  }

  private factorsOf(root: Node, rootPower: number): PoweredNode[] {
    const factors: PoweredNode[] = [];
    let parts = 0;
    const visit = (node: Node, power: number, followed: number): void => {
      if (++parts <= MAX_PARTS) {
        if (node.op === 'neg') factors.push({ node: this.graph.constant(-1), power });
        if (node.op === 'neg' || node.op === 'mul' || node.op === 'div') {
          const powers = [power, node.op === 'div' ? -power : power];
          return node.args.forEach((arg, operand) => visit(arg, powers[operand], followed));
        }
        const definition = followed < MAX_DEFINITIONS && this.definitionOf(node);
        if (definition) return visit(definition, power, followed + 1);
      }
      factors.push({ node, power });
    };
    visit(root, rootPower, 0);
    return factors;
  }

  private differenceOf(factor: PoweredNode): Difference | undefined {
    const { graph } = this;
    if (!this.hasExponential(factor.node)) return undefined;
    // The shape first, which pins no parameter.
    const shape = linearForm(factor.node, 0, this.definitionOf, currentOf);
    if (shape.terms.size !== 1 || shape.variesByMember || ![...shape.terms.keys()].every(isExponential))
      return undefined;
    const { terms, constant } = linearForm(factor.node, 0, this.definitionOf);
    const [[term, scale]] = terms;
    const [a, b] = term.args;
    if (!agree(constant, term.op === 'expm1' ? 0 : -scale)) return undefined;
    const exponent = term.op === 'pow' ? graph.mul(graph.apply('log', a), b) : a;
    return { factor, scale: graph.constant(scale), exponent, isAccurate: term.op === 'expm1' };
  }

  /** The constant r for which p = r·q. */
  private ratio(p: Node, q: Node): Node | undefined {
    if (p === q) return this.graph.one;
    const domain = p.domain ?? q.domain;
    const ratios: number[] = [];
    for (let member = 0; member < (domain?.count ?? 1); member++) {
      const [above, below] = [p, q].map((node) => linearForm(node, member, this.definitionOf));
      const ratio = ratioOf(above, below);
      if (!ratio || !Number.isFinite(ratio)) return undefined;
      ratios.push(ratio);
      if (!above.variesByMember && !below.variesByMember) break;
    }
    return this.graph.constant(Float64Array.from(ratios), domain);
  }

  /** Constants are gathered into one. */
  private productOf(factors: PoweredNode[]): Node {
    const { graph } = this;
    const rank = ({ node, power }: PoweredNode): number => (node.op === 'constant' ? 0 : power > 0 ? 1 : 2);
    return factors
      .sort((a, b) => rank(a) - rank(b))
      .reduce((value, { node, power }) => (power > 0 ? graph.mul : graph.div)(value, node), graph.one);
  }

  private readonly definitionOf: StoredDefinition = (node) => {
    const writeOut = this.stored.get(node);
    if (writeOut && !this.written.has(node) && !this.isWritingOut) {
      this.isWritingOut = true;
      this.written.set(node, writeOut());
      this.isWritingOut = false;
    }
    return this.written.get(node);
  };

  private hasExponential(root: Node): boolean {
    const { exponential } = this;
    for (const node of reachable([root], (known) => exponential.has(known)))
      exponential.set(node, isExponential(node) || node.args.some((arg) => exponential.get(arg)));
    return exponential.get(root) === true;
  }
}

/** SBML files write exp(u) as e^u too. */
function isExponential({ op, args: [base] }: Node): boolean {
  if (op !== 'pow') return op === 'exp' || op === 'expm1';
  return isNumber(base) && decide(base, (value) => (value as number) > 0);
}

/** False for a divisor within an exponent, which does not make the exponent vanish. */
const isMultiplier = ({ source, power }: PoweredNode): boolean => !source || power === source.factor.power;

const mayVanish = (node: Node): boolean =>
  node.op !== 'constant' ||
  decide(node, (value) => (typeof value === 'number' ? value === 0 : value.includes(0)));
