import { isNumber, reachable, type Graph, type LoadNode, type Node, type OperationNode } from './graph.js';

/** Operations whose slope is infinite at a point where their value is finite. */
export const STEEP: ReadonlySet<Node['op']> = new Set(['sqrt', 'pow', 'asin', 'acos', 'acosh']);

/** A product that is zero wherever `change` is, even if the slope is infinite there. */
export const zeroOrProduct = (graph: Graph, slope: Node, change: Node): Node =>
  graph.apply('select', change, graph.mul(slope, change), graph.zero);

/** What a change of an operand does to a node. It keeps `sqrt(max(x, 0))` flat, not NaN, for negative x. */
export const propagate = (graph: Graph, node: Node, slope: Node, change: Node): Node =>
  STEEP.has(node.op) ? zeroOrProduct(graph, slope, change) : graph.mul(slope, change);

/** The derivative of an operation with respect to one of its operands. `select` has its own rule. */
export function partialOf(graph: Graph, node: OperationNode, operand: number): Node {
  const { one, add, sub, mul, div, neg } = graph;
  const [a, b] = node.args;
  const square = (value: Node): Node => mul(value, value);
  const inverseRoot = (value: Node): Node => div(one, graph.apply('sqrt', value));
  const bell = (): Node => mul(graph.constant(2 / Math.sqrt(Math.PI)), graph.apply('exp', neg(square(a))));
  switch (node.op) {
    case 'add':
      return one;
    case 'sub':
      return operand === 0 ? one : neg(one);
    case 'neg':
      return neg(one);
    case 'mul':
      return node.args[1 - operand];
    case 'div':
      return operand === 0 ? div(one, b) : neg(div(node, b));
    case 'pow':
      if (operand === 1) return zeroOrProduct(graph, graph.apply('log', a), node);
      if (!isNumber(b)) return mul(b, graph.apply('pow', a, sub(b, one)));
      // From the power itself, since a second one costs as much as a hundred products.
      return mul(b, graph.apply('select', a, div(node, a), graph.apply('pow', graph.zero, sub(b, one))));
    case 'sqrt':
      return div(graph.constant(0.5), node);
    case 'exp':
      return node;
    case 'expm1':
      return graph.apply('exp', a);
    case 'exprel':
      return graph.apply('exprelDerivative', a, one);
    case 'exprelDerivative':
      return operand === 0 ? graph.apply('exprelDerivative', a, add(b, one)) : graph.zero;
    case 'log1p':
      return div(one, add(one, a));
    case 'log':
      return div(one, a);
    case 'log10':
      return div(graph.constant(Math.LOG10E), a);
    case 'sin':
      return graph.apply('cos', a);
    case 'cos':
      return neg(graph.apply('sin', a));
    case 'tan':
      return add(one, square(node));
    case 'asin':
      return inverseRoot(sub(one, square(a)));
    case 'acos':
      return neg(inverseRoot(sub(one, square(a))));
    case 'atan':
      return div(one, add(one, square(a)));
    case 'atan2':
      return div(operand === 0 ? b : neg(a), add(square(a), square(b)));
    case 'sinh':
      return graph.apply('cosh', a);
    case 'cosh':
      return graph.apply('sinh', a);
    case 'tanh':
      return sub(one, square(node));
    case 'asinh':
      return inverseRoot(add(square(a), one));
    case 'acosh':
      return inverseRoot(sub(square(a), one));
    case 'atanh':
      return div(one, sub(one, square(a)));
    case 'erf':
      return bell();
    case 'erfc':
      return neg(bell());
    case 'step':
    case 'floor':
    case 'magnitude':
    case 'larger':
    case 'select':
      return graph.zero;
  }
}

export type Gradient = ReadonlyMap<LoadNode, Node>;

/**
 * Symbolic gradients with respect to the chosen loads. Forward mode, because a branch that is not taken may
 * have no derivative, and reverse mode would multiply its NaN by zero.
 */
export function gradientsOf(
  graph: Graph,
  roots: Node[],
  isInput: (load: LoadNode) => boolean,
): Map<Node, Gradient> {
  const gradients = new Map<Node, Map<LoadNode, Node>>();
  const nodes = reachable(roots);
  const users = new Map<Node, number>(roots.map((root) => [root, 1]));
  for (const { args } of nodes) for (const arg of args) users.set(arg, (users.get(arg) ?? 0) + 1);

  for (const node of nodes) {
    let gradient = new Map<LoadNode, Node>();
    if (node.op === 'load') {
      if (isInput(node)) gradient.set(node, graph.one);
    } else if (node.op === 'select') {
      const [taken, other] = [gradients.get(node.args[1]), gradients.get(node.args[2])];
      for (const load of new Set([...(taken?.keys() ?? []), ...(other?.keys() ?? [])])) {
        const branches = [taken?.get(load) ?? graph.zero, other?.get(load) ?? graph.zero];
        gradient.set(load, graph.apply('select', node.args[0], ...branches));
      }
    } else if (node.op !== 'constant') {
      const operands = [...node.args.entries()].map(([operand, arg]) => ({
        operand,
        arg,
        inner: gradients.get(arg),
      }));
      for (const { operand, arg, inner } of operands.sort(
        (p, q) => (q.inner?.size ?? 0) - (p.inner?.size ?? 0),
      )) {
        const partial = inner?.size ? partialOf(graph, node, operand) : graph.zero;
        if (!inner || partial === graph.zero) continue;
        // Taking over the larger operand's map keeps a long sum linear in its length.
        if (partial === graph.one && gradient.size === 0 && users.get(arg) === 1) gradient = inner;
        else
          for (const [load, slope] of inner)
            gradient.set(
              load,
              graph.add(gradient.get(load) ?? graph.zero, propagate(graph, node, partial, slope)),
            );
      }
    }
    gradients.set(node, gradient);
  }
  return new Map(roots.map((root) => [root, gradients.get(root) ?? new Map()]));
}
