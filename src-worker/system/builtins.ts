import { SIGNATURES } from '../language/functions.js';
import type { BinaryOperator } from '../language/syntax.js';
import type { Graph, Node } from './graph.js';
import { LIBRARY_FUNCTIONS, type LibraryFunction } from './operations.js';

type Builtin = (graph: Graph, args: Node[]) => Node;

const atLeast = (graph: Graph, a: Node, b: Node): Node => graph.apply('step', graph.sub(a, b));
const opposite = (graph: Graph, truth: Node): Node => graph.apply('select', truth, graph.zero, graph.one);
const both = (graph: Graph, a: Node, b: Node): Node => graph.apply('select', a, b, graph.zero);
const equal = (graph: Graph, a: Node, b: Node): Node =>
  both(graph, atLeast(graph, a, b), atLeast(graph, b, a));

function isTruthValue(graph: Graph, node: Node): boolean {
  if (node.op === 'step' || node === graph.zero || node === graph.one) return true;
  return node.op === 'select' && node.args.slice(1).every((branch) => isTruthValue(graph, branch));
}

/** 1 where the node is not zero, else 0. */
export function truthOf(graph: Graph, node: Node): Node {
  return isTruthValue(graph, node) ? node : opposite(graph, equal(graph, node, graph.zero));
}

export const negation = (graph: Graph, node: Node): Node => opposite(graph, truthOf(graph, node));

export const BINARY_OPERATORS: Readonly<Record<BinaryOperator, (graph: Graph, a: Node, b: Node) => Node>> = {
  '+': (graph, a, b) => graph.add(a, b),
  '-': (graph, a, b) => graph.sub(a, b),
  '*': (graph, a, b) => graph.mul(a, b),
  '/': (graph, a, b) => graph.div(a, b),
  '^': (graph, a, b) => graph.apply('pow', a, b),
  '>=': atLeast,
  '<=': (graph, a, b) => atLeast(graph, b, a),
  '<': (graph, a, b) => opposite(graph, atLeast(graph, a, b)),
  '>': (graph, a, b) => opposite(graph, atLeast(graph, b, a)),
  '==': equal,
  '!=': (graph, a, b) => opposite(graph, equal(graph, a, b)),
  and: (graph, a, b) => both(graph, truthOf(graph, a), truthOf(graph, b)),
  or: (graph, a, b) => graph.apply('select', truthOf(graph, a), graph.one, truthOf(graph, b)),
};

const unary =
  (build: (graph: Graph, a: Node) => Node): Builtin =>
  (graph, [a]) =>
    build(graph, a);

const extreme =
  (keepsFirst: '<=' | '>='): Builtin =>
  (graph, args) =>
    args.reduce((a, b) => graph.apply('select', BINARY_OPERATORS[keepsFirst](graph, a, b), a, b));

const libraryBuiltins = (Object.keys(LIBRARY_FUNCTIONS) as LibraryFunction[])
  .filter((name) => SIGNATURES.has(name))
  .map((name): [string, Builtin] => [name, (graph, args) => graph.apply(name, ...args)]);

/** What each of the language's functions means. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...libraryBuiltins,
  ...Object.entries<Builtin>({
    ln: unary((graph, a) => graph.apply('log', a)),
    log2: unary((graph, a) => graph.div(graph.apply('log', a), graph.constant(Math.LN2))),
    sqrt: unary((graph, a) => graph.apply('sqrt', a)),
    abs: unary((graph, a) => graph.apply('select', graph.apply('step', a), a, graph.neg(a))),
    heav: unary((graph, a) => graph.apply('step', a)),
    sign: unary((graph, a) => graph.sub(graph.apply('step', a), graph.apply('step', graph.neg(a)))),
    floor: unary((graph, a) => graph.apply('floor', a)),
    ceil: unary((graph, a) => graph.neg(graph.apply('floor', graph.neg(a)))),
    round: unary((graph, a) => graph.apply('floor', graph.add(a, graph.constant(0.5)))),
    min: extreme('<='),
    max: extreme('>='),
    mod: (graph, [a, b]) => graph.sub(a, graph.mul(b, graph.apply('floor', graph.div(a, b)))),
    if: (graph, [test, a, b]) => graph.apply('select', truthOf(graph, test), a, b),
  }),
]);
