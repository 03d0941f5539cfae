/** The samples of one correction δ on its own grid, as backward differences from which it is extrapolated. */
export class CoarseGrid {
  /** The fine node of the last sample. */
  lastNode = 0;
  /** The step along which `addTo` looks, in fine steps from node 0. Fields, since arguments would be boxed. */
  stepStart = NaN;
  stepLength = NaN;
  private samples = 0;
  /** Those of each entry lie together. */
  private readonly differences: Float64Array;
  private readonly terms: number;
  private readonly inverses: Float64Array;

  /** `stride` is in fine steps. Only the entries from `first` up to `end` of a vector count. */
  constructor(
    readonly stride: number,
    degree: number,
    readonly first: number,
    readonly end: number,
  ) {
    this.terms = degree + 1;
    this.differences = new Float64Array(this.terms * (end - first));
    this.inverses = new Float64Array(this.terms).map((_, order) => 1 / (order || stride));
  }

  get isReady(): boolean {
    return this.samples >= this.terms;
  }

  clear(): void {
    this.samples = 0;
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

  /** Adds the polynomial through the last samples at a step's middle and end, by Newton's backward formula. */
  addTo(middleTotal: Float64Array, endTotal: Float64Array): void {
    const { differences, inverses, terms, end, stepLength } = this;
    const ahead = this.stepStart - this.lastNode;
    const middleBehind = (ahead + 0.5 * stepLength) * inverses[0] - 1;
    const endBehind = (ahead + stepLength) * inverses[0] - 1;
    for (let i = this.first, at = 0; i < end; i++, at += terms) {
      let atMiddle = 0;
      let atEnd = 0;
      for (let order = terms - 1; order > 0; order--) {
        atMiddle = (atMiddle + differences[at + order]) * ((middleBehind + order) * inverses[order]);
        atEnd = (atEnd + differences[at + order]) * ((endBehind + order) * inverses[order]);
      }
      middleTotal[i] += atMiddle + differences[at];
      endTotal[i] += atEnd + differences[at];
    }
  }
}
