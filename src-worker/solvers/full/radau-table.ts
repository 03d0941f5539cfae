/** Radau IIA methods (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5 and IV.8). */
import { EIGENBASES } from './radau-eigenbases.js';

/** Matrices are stored by rows. They act on the stages' distances from the start of the step. */
export interface RadauTable {
  stages: number;
  nodes: Float64Array;
  /** The derivative of the collocation polynomial at each node: the inverse of Butcher's matrix. */
  derivative: Float64Array;
  /** Its real eigenvalue, then the real and imaginary part of each complex one. */
  shifts: Float64Array;
  fromEigenbasis: Float64Array;
  toEigenbasis: Float64Array;
  /** Two points between the nodes, at which the polynomial's defect is measured. */
  probes: { at: number; value: Float64Array; slope: Float64Array }[];
}

const tables = new Map<number, RadauTable>();

/** The method with s = 3, 5 or 7 stages, which has the order 2s − 1. */
export function radauTable(stages: number): RadauTable {
  const table = tables.get(stages) ?? buildTable(stages);
  tables.set(stages, table);
  return table;
}

function buildTable(stages: number): RadauTable {
  const nodes = radauNodes(stages);
  const all = [0, ...nodes];
  const without = (points: number[], point: number): number[] => points.filter((other) => other !== point);
  const product = (points: number[], at: number): number =>
    points.reduce((value, point) => value * (at - point), 1);
  const valueAt = (at: number): number[] =>
    nodes.map((node) => product(without(all, node), at) / product(without(all, node), node));
  const slopeAt = (at: number): number[] =>
    nodes.map((node) => {
      const others = without(all, node);
      return (
        others.reduce((sum, point) => sum + product(without(others, point), at), 0) / product(others, node)
      );
    });

  const { shifts, fromEigenbasis, toEigenbasis } = EIGENBASES[stages];
  const middle = stages >> 1;
  return {
    stages,
    nodes: Float64Array.from(nodes),
    derivative: Float64Array.from(nodes.flatMap(slopeAt)),
    shifts: Float64Array.from(shifts),
    fromEigenbasis: Float64Array.from(fromEigenbasis),
    toEigenbasis: Float64Array.from(toEigenbasis),
    probes: [0, (nodes[middle - 1] + nodes[middle]) / 2].map((at) => ({
      at,
      value: Float64Array.from(valueAt(at)),
      slope: Float64Array.from(slopeAt(at)),
    })),
  };
}

/** The zeros of P_s − P_(s−1), for Legendre's polynomials on 0..1. */
function radauNodes(stages: number): number[] {
  const sign = (at: number): number => {
    let [lower, upper] = [1, 2 * at - 1];
    for (let n = 1; n < stages; n++)
      [lower, upper] = [upper, ((2 * n + 1) * (2 * at - 1) * upper - n * lower) / (n + 1)];
    return Math.sign(upper - lower);
  };
  const cells = 211;
  const nodes: number[] = [];
  for (let cell = 0; cell < cells - 1; cell++) {
    let [low, high] = [cell / cells, (cell + 1) / cells];
    if (sign(low) === sign(high)) continue;
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (sign(middle) === sign(low)) low = middle;
      else high = middle;
    }
    nodes.push(high);
  }
  return [...nodes, 1];
}
