import { invoke } from '../../compile/compile.js';
import { perKernels, type Kernels, type KernelOutput } from '../../compile/kernels.js';
import { PRECISION, TINY, copy } from '../../linalg/vectors.js';
import { degreeInFastVariables } from '../../system/degree.js';
import { FastSystem, driftOf, type MicroSolver } from './micro-solver.js';

/** At the slowest contraction allowed, these gain nine digits. */
const MAX_ITERATIONS = 30;
/** Slower contraction no longer shows that the root belongs to the guess's branch. */
const MAX_CONTRACTION = 0.5;
/** Corrections that stall below this, relative to the variables, are round-off. */
const STALL_LEVEL = 1e-11;
/** Floors shrink with each solve, so that they are measured anew when the solution has shrunk. */
const FLOOR_DECAY = 0.995;
/** A linear equation needs one iteration with fresh factors, which pays if they cost at most this many solves. */
export const CHEAP_FACTORIZATION = 8;
/** A branch that continuation cannot follow within these has folded. */
const MIN_CONTINUATION_STEP = 1e-9;
const MAX_CONTINUATION_STEPS = 200;

export const isLinearInFast = perKernels(({ system }) => degreeInFastVariables(system) <= 1);

/**
 * Newton's method to full precision, which the differences of Γ need. It keeps a factorisation for as long as
 * that pays, and follows the guess's own branch by continuation where plain iteration would leave it.
 */
export class Newton implements MicroSolver {
  readonly converges = true;
  private readonly roundOff: KernelOutput;
  private readonly linear: FastSystem;
  private readonly drift: Float64Array;
  private readonly isLinear: boolean;
  private readonly guess: Float64Array;
  /** The size below which a variable drowns in the round-off of its equation. */
  private readonly floor: Float64Array;
  private readonly startResidual: Float64Array;
  /** The share of the guess's residual that continuation leaves in the equation. */
  private residualShare = 0;
  private isFactored = false;

  constructor(private readonly kernels: Kernels) {
    const { size, slowCount } = kernels.system;
    this.roundOff = kernels.roundOff();
    this.linear = new FastSystem(kernels);
    this.drift = driftOf(kernels);
    this.isLinear = isLinearInFast(kernels);
    this.guess = new Float64Array(size);
    this.floor = new Float64Array(size - slowCount);
    this.startResidual = new Float64Array(size - slowCount);
  }

  solve(): boolean {
    const { state, counts, system } = this.kernels;
    counts.microSolves++;
    copy(state, this.guess, system.slowCount, system.size);
    if (this.iterate(this.isLinear && this.linear.solvesPerFactorization <= CHEAP_FACTORIZATION)) return true;
    copy(this.guess, state, system.slowCount, system.size);
    return this.measureFloors() && this.continueFromGuess();
  }

  private iterate(alwaysFactor: boolean): boolean {
    const { kernels, floor, drift, startResidual, residualShare } = this;
    const { residual, correction } = this.linear;
    const { state, rates } = kernels;
    const first = kernels.system.slowCount;
    let previous = Infinity;
    let mustFactor = !this.isFactored;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const isFresh: boolean = mustFactor || alwaysFactor;
      if (isFresh && !this.factor()) return false;
      kernels.fastRates();
      for (let i = 0; i < floor.length; i++) {
        residual[first + i] = drift[first + i] - rates[first + i] + residualShare * startResidual[i];
      }
      this.linear.solve();
      let size = 0;
      for (let i = 0; i < floor.length; i++) {
        if (iteration === 0) floor[i] = FLOOR_DECAY * floor[i] + TINY;
        const change = correction[first + i];
        const scale = Math.abs((state[first + i] += change)) + Math.abs(this.guess[first + i]) + floor[i];
        const relative = Math.abs(change) / scale;
        if (!(relative <= size)) size = relative >= 0 ? relative : Infinity;
      }
      if (size === Infinity) return false;
      if ((this.isLinear && isFresh) || size <= PRECISION) return true;
      const contraction = size / previous;
      previous = size;
      mustFactor = false;
      if (iteration === 0) continue;
      if (contraction > MAX_CONTRACTION) return size < STALL_LEVEL && alwaysFactor;
      let left = size * contraction;
      if (left <= PRECISION / 4) return true;
      // Factor again if even the iterations that this costs would not finish the job.
      for (let saved = this.linear.solvesPerFactorization; saved >= 0; saved--) left *= contraction;
      mustFactor = !isFresh && left > PRECISION / 4;
    }
    return false;
  }

  private factor(): boolean {
    return (this.isFactored = this.linear.linearise());
  }

  private measureFloors(): boolean {
    if (!this.factor()) return false;
    invoke(this.roundOff.kernel);
    const first = this.kernels.system.slowCount;
    const { values, pattern } = this.linear.jacobian;
    const { diagonal } = pattern;
    for (let i = 0; i < diagonal.length; i++) {
      let slope = Math.abs(values[diagonal[i]]);
      if (slope === 0)
        for (let at = pattern.rowStart[i]; at < pattern.rowStart[i + 1]; at++) slope += Math.abs(values[at]);
      const floor = this.roundOff.values[first + i] / slope;
      this.floor[i] = floor < Infinity ? floor : 0;
    }
    return true;
  }

  /** Takes the residual away in steps. It fails where the branch folds back before the residual is gone. */
  private continueFromGuess(): boolean {
    const { kernels, guess, startResidual } = this;
    const { slowCount, size } = kernels.system;
    kernels.fastRates();
    for (let i = slowCount; i < size; i++) startResidual[i - slowCount] = kernels.rates[i] - this.drift[i];
    let left = 1;
    let stride = 1;
    for (
      let tries = 0;
      left > 0 && stride > MIN_CONTINUATION_STEP && tries < MAX_CONTINUATION_STEPS;
      tries++
    ) {
      this.residualShare = Math.max(0, left - stride);
      if (this.iterate(true)) {
        left = this.residualShare;
        stride *= 2;
        copy(kernels.state, guess, slowCount, size);
      } else {
        stride = Math.min(stride, left) / 4;
        copy(guess, kernels.state, slowCount, size);
      }
    }
    this.residualShare = 0;
    for (let i = 0; i < startResidual.length; i++) startResidual[i] = 0;
    return left === 0;
  }
}
