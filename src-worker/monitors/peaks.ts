import { NEGLIGIBLE } from '../linalg/vectors.js';
import type { System } from '../system/system.js';

/** The largest magnitude that something has had in each fast variable, and when. */
export class Peaks {
  readonly values: Float64Array;
  private readonly times: Float64Array;

  constructor(private readonly system: System) {
    this.values = new Float64Array(system.differentialCount);
    this.times = new Float64Array(system.differentialCount);
  }

  note(time: number, vector: Float64Array, less?: Float64Array): void {
    for (let i = this.system.slowCount; i < this.values.length; i++) {
      const magnitude = Math.abs(vector[i] - (less ? less[i] : 0));
      if (!(magnitude > this.values[i])) continue;
      this.values[i] = magnitude;
      this.times[i] = time;
    }
  }

  /** The largest difference of two vectors, with each variable measured against its peak. */
  distance(a: Float64Array, b: Float64Array): number {
    let distance = 0;
    for (let i = this.system.slowCount; i < this.values.length; i++)
      if (this.values[i] > 0) distance = Math.max(distance, Math.abs(a[i] - b[i]) / this.values[i]);
    return distance;
  }

  /** The highest peak, with each variable measured against its own size. */
  relativeTo({ values: sizes }: Peaks): { value: number; time: number } {
    const least = NEGLIGIBLE * sizes.reduce((most, size) => Math.max(most, size), 0);
    let highest = { value: 0, time: NaN };
    sizes.forEach((size, i) => {
      if (size > least && this.values[i] / size > highest.value)
        highest = { value: this.values[i] / size, time: this.times[i] };
    });
    return highest;
  }
}
