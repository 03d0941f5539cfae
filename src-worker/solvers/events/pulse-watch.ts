import type { Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, vectors } from '../../linalg/vectors.js';
import type { Node } from '../../system/graph.js';
import { BandSearch } from './band-search.js';

/** Slopes are differences over this share of the step, or over the last digits of the time. */
const [SLOPE_SHARE, LAST_DIGITS] = [1e-9, 8 * PRECISION];
/** Whatever its slopes, an input may change by this share of itself. */
const LEEWAY = 0.25;

/** Finds a smooth pulse that a step has passed over: a value that the input's ends and slopes do not explain. */
export class PulseWatch {
  readonly search: BandSearch;
  private readonly values: Float64Array[];

  constructor({ modes, system }: Kernels, shapes: Node[]) {
    this.search = new BandSearch(shapes, modes, system.start);
    this.values = vectors(4, this.search.low.length);
  }

  /** Looks between the search's `from` and `to`, and leaves a time within the pulse as its `witness`. */
  find(): boolean {
    const { search, values } = this;
    const { from, to, low, high } = search;
    const reach = SLOPE_SHARE * (to - from) + LAST_DIGITS * (Math.abs(search.origin) + to);
    search.valuesAt(from, values[0]);
    search.valuesAt(from + reach, values[1]);
    search.valuesAt(to - reach, values[2]);
    search.valuesAt(to, values[3]);
    for (let i = 0; i < low.length; i++) {
      const first = values[0][i];
      const last = values[3][i];
      const rise =
        (Math.max(Math.abs(values[1][i] - first), Math.abs(last - values[2][i])) * (to - from)) / reach;
      // Around the smaller end, so that an edge between two flat ends counts too.
      const centre = Math.abs(first) < Math.abs(last) ? first : last;
      const width = 2 * rise + LEEWAY * Math.abs(centre) + TINY;
      low[i] = centre - width;
      high[i] = centre + width;
    }
    return search.find();
  }
}
