/** The samples of one correction δ on its own grid, as backward differences from which it is extrapolated. */
export class CoarseGrid {
  /** The fine node of the last sample. */
  lastNode = 0;
  /** Where `addTo` looks, in fine steps from node 0. */
  position = NaN;
  private samples = 0;
  /** Those of each entry lie together. */
  private readonly differences: Float64Array;
  private readonly terms: number;
  private readonly inverses: Float64Array;

  /** `stride` is in fine steps. Only the entries from `first` up to `end` of a vector count. */
  constructor(
    readonly stride: number,
    degree: number,
    private readonly first: number,
    private readonly end: number,
  ) {
    this.terms = degree + 1;
    this.differences = new Float64Array(this.terms * (end - first));
    this.inverses = new Float64Array(this.terms).map((_, order) => 1 / (order || stride));
  }

  get isReady(): boolean {
    return this.samples >= this.terms;
  }

  /** Samples δ = upper − lower at a node. */
  sample(node: number, upper: Float64Array, lower: Float64Array): void {
    const { differences, terms } = this;
    for (let i = this.first, at = 0; i < this.end; i++) {
      let value = upper[i] - lower[i];
      for (let order = 0; order < terms; order++) {
        const earlier = differences[at];
        differences[at++] = value;
        value -= earlier;
      }
    }
    this.lastNode = node;
    if (!this.isReady) this.samples++;
  }

  /** Adds the value of the polynomial through the last samples, by Newton's backward formula. */
  addTo(total: Float64Array): void {
    const { differences, inverses, terms, end } = this;
    const behind = (this.position - this.lastNode) * inverses[0] - 1;
    for (let i = this.first, at = 0; i < end; i++, at += terms) {
      let sum = 0;
      for (let order = terms - 1; order > 0; order--)
        sum = (sum + differences[at + order]) * ((behind + order) * inverses[order]);
      total[i] += sum + differences[at];
    }
  }
}
