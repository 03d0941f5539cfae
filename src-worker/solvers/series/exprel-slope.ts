import type { Graph, Node } from '../../system/graph.js';
import { sumOf } from '../../system/vector-code.js';

/** Within this distance of 0, the series of a quotient by x would magnify round-off. */
const NEAR = 2;
/** The polynomial has BLOCK² terms, which is exact to round-off well past `NEAR`. */
const BLOCK = 5;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/**
 * The derivative of exprel(x) in operations that have recurrences of their own: (exp(x) − exprel(x))/x, or near 0
 * Σ xᵏ/(k!(k + 2)). The sum is taken in blocks (Paterson and Stockmeyer), since each product costs a convolution.
 */
export function exprelSlope(graph: Graph, exprel: Node): Node {
  const { add, sub, mul, div } = graph;
  const [x] = exprel.args;
  const powers = [graph.one];
  for (let k = 1; k <= BLOCK; k++) powers.push(mul(powers[k - 1], x));
  let polynomial = graph.zero;
  for (let first = BLOCK * (BLOCK - 1); first >= 0; first -= BLOCK) {
    const terms = powers
      .slice(0, BLOCK)
      .map((power, k) => mul(graph.constant(1 / (factorial(first + k) * (first + k + 2))), power));
    polynomial = add(mul(polynomial, powers[BLOCK]), sumOf(graph, terms));
  }
  const isNear = graph.apply('step', sub(graph.constant(NEAR ** 2), powers[2]));
  return graph.apply('select', isNear, polynomial, div(sub(graph.apply('exp', x), exprel), x));
}
