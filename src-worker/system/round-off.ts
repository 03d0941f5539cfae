import { STEEP, partialOf, propagate } from './derivatives.js';
import { reachable, type Assignment, type Node } from './graph.js';
import { rateAssignments, withIntermediates, type Part } from './program.js';
import { INTERMEDIATES, type System } from './system.js';

export const RATE_NOISE = 'rateNoise';
export const INTERMEDIATE_NOISE = 'intermediateNoise';

/**
 * A running error analysis (Higham, Accuracy and Stability of Numerical Algorithms, section 3.3): a bound on
 * the round-off in each rate, in units of the machine precision. Solvers ask for no accuracy below it.
 */
export function roundOffProgram(system: System, part: Part = 'all'): Assignment[] {
  const { graph } = system;
  const size = (node: Node): Node => graph.apply('magnitude', node);
  const program = withIntermediates(system, rateAssignments(system, part));
  const noise = new Map<Node, Node>();
  const noiseOf = (node: Node): Node => noise.get(node) ?? graph.zero;
  const passedOn = (node: Node, slope: Node, inner: Node): Node => {
    const linear = propagate(graph, node, slope, inner);
    if (!STEEP.has(node.op)) return linear;
    // Where the slope is infinite, as for sqrt(1 - x) at 1, an error δ grows to about √δ.
    const isFinite = graph.apply('step', graph.sub(graph.constant(Number.MAX_VALUE), linear));
    const root = graph.apply('sqrt', graph.div(inner, graph.constant(Number.EPSILON)));
    return graph.apply('select', isFinite, linear, root);
  };
  for (const node of reachable(program.map(({ value }) => value))) {
    if (node.op === 'constant' || node.op === 'step' || node.op === 'floor') continue;
    if (node.op === 'load') {
      const isComputed = node.access.array === INTERMEDIATES;
      noise.set(node, isComputed ? graph.load({ ...node.access, array: INTERMEDIATE_NOISE }) : size(node));
    } else if (node.op === 'select') {
      noise.set(node, graph.apply('select', node.args[0], noiseOf(node.args[1]), noiseOf(node.args[2])));
    } else {
      const inherited = node.args.map((arg, operand) =>
        noise.has(arg) ? passedOn(node, size(partialOf(graph, node, operand)), noiseOf(arg)) : graph.zero,
      );
      noise.set(node, inherited.reduce(graph.add, size(node)));
    }
  }
  return program.flatMap((assignment) => {
    const { target, value, accumulate } = assignment;
    if (target.array !== INTERMEDIATES)
      return [{ target: { ...target, array: RATE_NOISE }, value: noiseOf(value) }];
    return [
      assignment,
      { target: { ...target, array: INTERMEDIATE_NOISE }, value: noiseOf(value), accumulate },
    ];
  });
}
