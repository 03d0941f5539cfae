export interface Matching {
  /** The column of each row, or −1. */
  columnOf: Int32Array;
  /** For the first row that got none: it and its rivals, which have one column too few between them. */
  crowded?: number[];
}

/** Gives as many rows as possible one of their own columns, by augmenting paths. A row tries its first choice first. */
export function matchRows(choices: ArrayLike<number>[]): Matching {
  const matching: Matching = { columnOf: new Int32Array(choices.length).fill(-1) };
  const { columnOf } = matching;
  const rowOf = new Map<number, number>();
  for (let first = 0; first < choices.length; first++) {
    const rows = [first];
    const reachedFrom = new Map<number, number>();
    let free = -1;
    for (let next = 0; next < rows.length && free < 0; next++) {
      for (const column of Array.from(choices[rows[next]])) {
        if (reachedFrom.has(column)) continue;
        reachedFrom.set(column, rows[next]);
        const owner = rowOf.get(column);
        if (owner !== undefined) rows.push(owner);
        else if (free < 0) free = column;
      }
    }
    if (free < 0) matching.crowded ??= rows;
    while (free >= 0) {
      const row = reachedFrom.get(free) as number;
      rowOf.set(free, row);
      [columnOf[row], free] = [free, columnOf[row]];
    }
  }
  return matching;
}
