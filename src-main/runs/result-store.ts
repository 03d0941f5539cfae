import { LRUCache } from 'lru-cache';
import type { Column, RunResult } from '../../src-worker/base/types.js';

/** Where finished runs and references are kept, by key, so that none is computed twice. */
export interface ResultStore {
  get(key: string): RunResult | undefined;
  set(key: string, result: RunResult): void;
}

/** An eighth of what one experiment's results may take. */
const DEFAULT_CAPACITY_BYTES = 512 * 2 ** 20;
const OVERHEAD_BYTES = 1024;

/** A store that forgets the least recently used results when it is full. */
export function createMemoryStore(capacityBytes = DEFAULT_CAPACITY_BYTES): ResultStore {
  return new LRUCache<string, RunResult>({ maxSize: capacityBytes, sizeCalculation: approximateBytes });
}

/** In the order in which a project file holds them. */
export function arraysOf({ values, low, high, trace }: Column): Float64Array[] {
  return [values, low, high, ...(trace ? [trace.times, trace.values] : [])];
}

export function approximateBytes({ series }: RunResult): number {
  const arrays = series.columns.flatMap(arraysOf);
  return arrays.reduce((bytes, array) => bytes + array.byteLength, OVERHEAD_BYTES + series.times.byteLength);
}
