import { vectors } from '../../linalg/vectors.js';

/** The solution over one Radau step, less its end value, in Newton's form with the nodes taken backwards. */
export class CollocationPolynomial {
  /** Where `evaluate` looks: 0 is the start of the step and 1 its end. */
  share = NaN;
  private readonly nodes: Float64Array;
  private readonly differences: Float64Array[];

  constructor(nodes: Float64Array, size: number) {
    this.nodes = Float64Array.of(...nodes.toReversed(), 0);
    this.differences = vectors(this.nodes.length, size);
  }

  fit(changes: Float64Array[]): void {
    const { nodes, differences } = this;
    const stages = changes.length;
    for (let k = 0; k <= stages; k++) {
      const values = differences[k];
      if (k === stages) for (let i = 0; i < values.length; i++) values[i] = 0;
      else for (let i = 0, change = changes[stages - 1 - k]; i < values.length; i++) values[i] = change[i];
    }
    for (let order = 1; order <= stages; order++) {
      for (let k = stages; k >= order; k--) {
        const upper = differences[k];
        const lower = differences[k - 1];
        const inverseGap = 1 / (nodes[k] - nodes[k - order]);
        for (let i = 0; i < upper.length; i++) upper[i] = (upper[i] - lower[i]) * inverseGap;
      }
    }
  }

  evaluate(out: Float64Array): void {
    const { nodes, differences, share } = this;
    for (let i = 0; i < differences[0].length; i++) {
      let sum = 0;
      for (let k = nodes.length - 1; k > 0; k--) sum = (sum + differences[k][i]) * (share - nodes[k - 1]);
      out[i] = sum;
    }
  }
}
