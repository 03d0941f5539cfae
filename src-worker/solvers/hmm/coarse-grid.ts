import { vectors } from '../../linalg/vectors.js';

/** The samples of one correction δ on its own grid, as backward differences from which it is extrapolated. */
export class CoarseGrid {
  /** The fine node of the last sample. */
  lastNode = 0;
  /** Where `addTo` looks, in fine steps from node 0. */
  position = NaN;
  private samples = 0;
  private readonly differences: Float64Array[];

  /** `stride` is in fine steps. Only the entries from `first` up to `end` of a vector count. */
  constructor(
    readonly stride: number,
    degree: number,
    private readonly first: number,
    private readonly end: number,
  ) {
    this.differences = vectors(degree + 1, end);
  }

  get isReady(): boolean {
    return this.samples >= this.differences.length;
  }

  /** Samples δ = upper − lower at a node. */
  sample(node: number, upper: Float64Array, lower: Float64Array): void {
    const { differences } = this;
    for (let i = this.first; i < this.end; i++) {
      let value = upper[i] - lower[i];
      for (let order = 0; order < differences.length; order++) {
        const earlier = differences[order][i];
        differences[order][i] = value;
        value -= earlier;
      }
    }
    this.lastNode = node;
    if (!this.isReady) this.samples++;
  }

  /** Adds the value of the polynomial through the last samples, by Newton's backward formula. */
  addTo(total: Float64Array): void {
    const { differences, first, end } = this;
    const ahead = (this.position - this.lastNode) / this.stride;
    let weight = 1;
    for (let order = 0; order < differences.length; order++) {
      const difference = differences[order];
      for (let i = first; i < end; i++) total[i] += weight * difference[i];
      weight *= (ahead + order) / (order + 1);
    }
  }
}
