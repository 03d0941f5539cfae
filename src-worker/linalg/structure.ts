/** What follows from a matrix's pattern alone. */
import type { Pattern } from '../system/jacobian.js';

export interface Structure {
  /** An order of elimination that makes little fill. */
  order: Int32Array;
  /** The sets of rows that have no entry in each other's columns. The order takes them one after another. */
  blocks: number[][];
}

const known = new WeakMap<Pattern, Structure>();

/** For a pattern whose structure follows from that of another. */
export function defineStructure(pattern: Pattern, structure: Structure): void {
  known.set(pattern, structure);
}

export function structureOf(pattern: Pattern): Structure {
  let structure = known.get(pattern);
  if (!structure) {
    const neighbours = neighboursOf(pattern);
    const blocks = findBlocks(neighbours);
    known.set(pattern, (structure = { blocks, order: minimumDegreeOrder(neighbours, blocks) }));
  }
  return structure;
}

function neighboursOf({ size, rowStart, columns }: Pattern): Set<number>[] {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  for (let row = 0; row < size; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (columns[entry] === row) continue;
      neighbours[row].add(columns[entry]);
      neighbours[columns[entry]].add(row);
    }
  }
  return neighbours;
}

function findBlocks(neighbours: Set<number>[]): number[][] {
  const isPlaced = new Uint8Array(neighbours.length);
  const blocks: number[][] = [];
  for (let first = 0; first < neighbours.length; first++) {
    if (isPlaced[first]) continue;
    const block = [first];
    isPlaced[first] = 1;
    for (const row of block) {
      for (const next of neighbours[row]) {
        if (!isPlaced[next]) block.push(next);
        isPlaced[next] = 1;
      }
    }
    blocks.push(block.sort((a, b) => a - b));
  }
  return blocks;
}

/** Tinney and Walker's scheme 2: always eliminate a row with the fewest neighbours. Uses up the graph. */
function minimumDegreeOrder(neighbours: Set<number>[], blocks: number[][]): Int32Array {
  const order: number[] = [];
  const isDone = new Uint8Array(neighbours.length);
  for (const block of blocks) {
    // A row is filed again whenever its degree changes, and its outdated entries are skipped.
    const byDegree: number[][] = [];
    let degree = 0;
    const file = (row: number): void => {
      (byDegree[neighbours[row].size] ??= []).push(row);
      degree = Math.min(degree, neighbours[row].size);
    };
    block.toReversed().forEach(file);
    for (let left = block.length; degree < left - 1;) {
      const row = byDegree[degree]?.pop();
      if (row === undefined) degree++;
      if (row === undefined || isDone[row] || neighbours[row].size !== degree) continue;
      order.push(row);
      isDone[row] = 1;
      left--;
      for (const other of neighbours[row]) {
        neighbours[other].delete(row);
        for (const third of neighbours[row]) if (third !== other) neighbours[other].add(third);
        file(other);
      }
    }
    // What is left is dense.
    for (const row of block) if (!isDone[row]) order.push(row);
  }
  return Int32Array.from(order);
}
