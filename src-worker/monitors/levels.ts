import type { Diagnostic, LevelGrid, RunResult } from '../base/types.js';
import { vectors } from '../linalg/vectors.js';
import type { Handover } from '../solvers/auto/handover.js';
import { ReductionLog } from '../solvers/auto/reduction-log.js';
import type { ErrorScale } from '../solvers/core/error-scale.js';
import type { Stepper } from '../solvers/core/stepper.js';
import type { Mgt } from '../solvers/mgt/mgt.js';
import type { System } from '../system/system.js';
import type { Monitor } from './monitor.js';

/** About the pixels across a chart. */
const MAX_NODES_KEPT = 600;
/** A larger share of a variable would show on a chart. */
const MAX_MODELLING_ERROR = 0.01;

/** Follows where a run is reduced and on which grids. It warns a scheme that was asked to reduce, and mostly could not. */
export class LevelMonitor implements Monitor {
  private readonly log: ReductionLog;
  private readonly grids: LevelGrid[] = [];
  /** By order, the time of the last node; NaN between stretches. */
  private readonly lastNodes: number[] = [];
  /** For each variable: what the orders left out add up to in a slow one, or are at most in a fast one; and its largest size. */
  private readonly neglected: Float64Array;
  private readonly peaks: Float64Array;
  /** For each variable: the largest correction left out, and its time. */
  private readonly largest: Float64Array;
  private readonly largestAt: Float64Array;
  private layerEnd: number | undefined;
  private time = 0;

  constructor(
    private readonly system: System,
    private readonly scale: ErrorScale,
    private readonly solver: Handover,
    private readonly mustReduce: boolean,
  ) {
    this.log = new ReductionLog(system, scale.tolerance);
    [this.neglected, this.largest, this.largestAt] = vectors(3, system.differentialCount);
    this.peaks = system.initial.subarray(0, system.differentialCount).map(Math.abs);
  }

  inspect({ time }: Stepper): void {
    const { log, solver } = this;
    const { multigrid, other } = solver;
    if (multigrid && solver.isMultigrid) {
      log.noteReduced(
        time,
        Math.max(multigrid.order, multigrid.fastOrder),
        this.noteNeglected(multigrid, time - this.time),
      );
      this.layerEnd ??= this.system.start + this.time;
      this.noteNodes(multigrid, time);
    } else {
      if (other.reduced && other.isReduced)
        log.noteReduced(time, other.reduced.order, other.reduced.modellingError);
      else log.noteFull(time, (other.reduced ?? multigrid)?.obstacle);
      this.lastNodes.fill(NaN);
      this.notePeaks(other.state);
    }
    this.time = time;
  }

  warnings(hasFinished: boolean): Diagnostic[] {
    if (!hasFinished || !this.mustReduce) return [];
    const found = this.warningOfError() ?? this.warningOfShare();
    return found ? [found] : [];
  }

  report(): Pick<RunResult, 'layerEnd' | 'reduction' | 'levels' | 'modellingError'> {
    const levels = this.grids.filter(Boolean);
    const found = { reduction: this.log.summary(), ...(levels.length > 0 && { levels }) };
    if (!this.mustReduce) return found;
    return { ...found, layerEnd: this.layerEnd, modellingError: this.worst().share };
  }

  /** The variable that the orders left out would have changed most, for its size. */
  private worst(): { slot: number; share: number } {
    const shares = this.neglected.map((error, slot) => error / this.peaks[slot] || 0);
    const share = shares.reduce((a, b) => Math.max(a, b), 0);
    return { slot: shares.indexOf(share), share };
  }

  private warningOfError(): Diagnostic | undefined {
    const { slot, share } = this.worst();
    if (share <= MAX_MODELLING_ERROR) return undefined;
    const amount = share < 1 ? `${Math.round(100 * share)} % of` : 'more than';
    return {
      kind: 'separation',
      time: this.system.start + this.largestAt[slot],
      cause: `The scales are too close for this order: the next would change ${this.system.names[slot]} by ${amount} its size.`,
      remedy: 'Raise the order, or use mgt, which chooses it.',
    };
  }

  private warningOfShare(): Diagnostic | undefined {
    const { share, reason, fullStretches } = this.log.summary();
    if (share >= 0.5) return undefined;
    const why =
      reason === 'repelling'
        ? 'The fast variables are not attracting'
        : 'The scales are too close for this tolerance';
    return {
      kind: 'separation',
      time: fullStretches.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a))[0],
      cause: `${why}, so ${Math.round(100 * (1 - share))} % of the run solved the full system, to the tolerance.`,
      remedy: 'Loosen the tolerance, choose other fast variables, or use auto.',
    };
  }

  /** Returns what the first order left out would have changed in a slow variable over the step, in tolerances. */
  /** A variable that dies out in a layer is left with noise, which is no size to judge an error by. */
  private notePeaks(state: Float64Array): void {
    const { peaks, scale } = this;
    for (let i = 0; i < peaks.length; i++)
      peaks[i] = Math.max(peaks[i], scale.tolerance * Math.abs(state[i]));
  }

  private noteNeglected({ neglected: correction, state }: Mgt, step: number): number {
    const { neglected, peaks } = this;
    let largest = 0;
    for (let i = 0; i < peaks.length; i++) {
      const size = Math.abs(correction[i]);
      peaks[i] = Math.max(peaks[i], Math.abs(state[i]), i < this.system.slowCount ? 0 : size);
      if (size > this.largest[i]) {
        this.largest[i] = size;
        this.largestAt[i] = this.time;
      }
      if (i >= this.system.slowCount) neglected[i] = this.largest[i];
      else {
        neglected[i] += size * step;
        largest = Math.max(largest, size * step * this.scale.weights[i]);
      }
    }
    return largest;
  }

  private noteNodes({ base, corrections }: Mgt, time: number): void {
    const { weights } = this.scale;
    const sizeOf = (rates: Float64Array): number => {
      let size = 0;
      for (let i = 0; i < this.system.slowCount; i++) size = Math.max(size, Math.abs(rates[i]) * weights[i]);
      return size;
    };
    this.noteNode(base.order, time, 1);
    for (let index = 0; index < corrections.count; index++) {
      const { age, sample } = corrections.levels[index];
      const size = sizeOf(sample);
      if (age === 0)
        this.noteNode(base.order + index + 1, time, size / Math.max(sizeOf(base.rates), size) || 0);
    }
    this.lastNodes.fill(NaN, base.order + corrections.count + 1);
  }

  private noteNode(order: number, time: number, size: number): void {
    const grid = (this.grids[order] ??= { order, nodes: 0, stride: 1, times: [], steps: [], sizes: [] });
    const step = time - this.lastNodes[order] || 0;
    this.lastNodes[order] = time;
    if (grid.nodes++ % grid.stride > 0) return;
    grid.times.push(this.system.start + time);
    grid.steps.push(step);
    grid.sizes.push(size);
    if (grid.times.length <= MAX_NODES_KEPT) return;
    for (const list of ['times', 'steps', 'sizes'] as const)
      grid[list] = grid[list].filter((_, at) => at % 2 === 0);
    grid.stride *= 2;
  }
}
