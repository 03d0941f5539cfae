import type { Reduction } from '../../base/types.js';
import { hasFastMotion, type System } from '../../system/system.js';

/** More stretches than this are joined across their shortest gaps, so that memory does not grow with the run. */
const MAX_STRETCHES = 400;

/** Where a run was on the slow manifold, and why not elsewhere. */
export class ReductionLog {
  private time = 0;
  private reducedTime = 0;
  private order = 0;
  private modellingError = 0;
  private stretches: [number, number][] = [];
  private readonly timeByReason = new Map<Reduction['reason'], number>();

  constructor(
    private readonly system: System,
    private readonly tolerance: number,
  ) {}

  noteReduced(time: number, order: number, modellingError: number): void {
    this.reducedTime += time - this.time;
    this.time = time;
    this.order = Math.max(this.order, order);
    this.modellingError = Math.max(this.modellingError, modellingError * this.tolerance);
  }

  /** Takes note of a step of the full system that ends at `time`, and of what stood in the way of a reduction. */
  noteFull(time: number, obstacle: Reduction['reason'] = 'cheaper'): void {
    const from = this.time;
    this.time = time;
    // Constraints alone have no layer, and no scales to separate.
    const otherwise = this.system.constraints.length > 0 ? 'cheaper' : 'no-fast-variables';
    const reason = hasFastMotion(this.system) ? obstacle : otherwise;
    this.timeByReason.set(reason, (this.timeByReason.get(reason) ?? 0) + time - from);
    const last = this.stretches.at(-1);
    if (last?.[1] === from) last[1] = time;
    else if (this.stretches.push([from, time]) > MAX_STRETCHES) this.join();
  }

  /** The share of the time so far that was solved in full for a reason. */
  shareOf(reason: Reduction['reason']): number {
    return (this.timeByReason.get(reason) ?? 0) / this.time;
  }

  summary(): Reduction {
    const { start } = this.system;
    const [[reason] = ['layer' as const]] = [...this.timeByReason].sort((a, b) => b[1] - a[1]);
    return {
      share: this.reducedTime / this.time || 0,
      order: this.order,
      modellingError: this.modellingError,
      reason,
      fullStretches: this.stretches.map(([from, to]) => [start + from, start + to]),
    };
  }

  private join(): void {
    const gaps = this.stretches.slice(1).map(([from], index) => from - this.stretches[index][1]);
    const longestJoined = gaps.sort((a, b) => a - b)[gaps.length >> 2];
    const joined: [number, number][] = [];
    for (const stretch of this.stretches) {
      const last = joined.at(-1);
      if (last && stretch[0] - last[1] <= longestJoined) last[1] = stretch[1];
      else joined.push(stretch);
    }
    this.stretches = joined;
  }
}
