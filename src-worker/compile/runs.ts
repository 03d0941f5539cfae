/**
 * A loop visits arbitrary slots, but families are regular: each access advances by a fixed stride, except at
 * a boundary or the seam of a ring. So a loop is cut into runs within which it needs no table.
 */
import { memberOf } from '../system/graph.js';

/** Accesses that differ only by an offset share one pointer. */
export interface Pointer {
  /** Bytes from the offset, for each member. */
  positions: Int32Array;
  stride: number;
}

interface Route {
  pointer: number;
  offset: number;
  stride: number;
}

export class RunPlan {
  readonly pointers: Pointer[] = [];
  private readonly routes = new Map<unknown, Route>();

  constructor(private readonly members: number) {}

  /** Registers the slot of each member, by default its own number, and says how to reach them from their array's start. */
  follow(slots?: number | Int32Array): Route {
    let route = this.routes.get(slots);
    if (!route) {
      const addresses = new Int32Array(this.members);
      for (let member = 0; member < this.members; member++)
        addresses[member] = 8 * memberOf(slots ?? member, member);
      this.routes.set(slots, (route = this.routeTo(addresses)));
    }
    return route;
  }

  private routeTo(addresses: Int32Array): Route {
    const offset = addresses.reduce((least, address) => Math.min(least, address));
    let pointer = this.pointers.findIndex(({ positions }) =>
      positions.every((position, member) => position === addresses[member] - offset),
    );
    if (pointer < 0) {
      const positions = addresses.map((address) => address - offset);
      pointer = this.pointers.push({ positions, stride: commonestStride(positions) }) - 1;
    }
    return { pointer, offset, stride: this.pointers[pointer].stride };
  }

  /** One row for each run: its length, then where each pointer starts. */
  table(): Int32Array {
    const rows: number[] = [];
    let row = 0;
    for (let member = 0; member < this.members; member++) {
      const goesOn = ({ positions, stride }: Pointer): boolean =>
        positions[member] - positions[member - 1] === stride;
      if (member === 0 || !this.pointers.every(goesOn)) {
        row = rows.push(0) - 1;
        for (const { positions } of this.pointers) rows.push(positions[member]);
      }
      rows[row]++;
    }
    return Int32Array.from(rows);
  }
}

/** Never negative, since an instruction's offset cannot be. */
function commonestStride(positions: Int32Array): number {
  const votes = new Map<number, number>();
  let best = 8;
  for (let member = 1; member < positions.length; member++) {
    const stride = positions[member] - positions[member - 1];
    if (stride < 0) continue;
    const count = (votes.get(stride) ?? 0) + 1;
    if (count > (votes.get(best) ?? 0)) best = stride;
    votes.set(stride, count);
  }
  return best;
}
