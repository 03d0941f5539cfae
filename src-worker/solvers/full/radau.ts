import { invoke } from '../../compile/compile.js';
import { perKernels, type Jacobian, type Kernels } from '../../compile/kernels.js';
import { PRECISION, copy, firstNotFinite, vectors } from '../../linalg/vectors.js';
import { Adaptive } from '../core/adaptive.js';
import type { ErrorScale } from '../core/error-scale.js';
import { Noise } from '../core/noise.js';
import { Breakdown } from '../core/stepper.js';
import { CLOCK, RadauKernels } from './radau-kernels.js';
import { RadauStages } from './radau-stages.js';
import { radauTable, type RadauTable } from './radau-table.js';
import { isJacobianStale } from './stale-jacobian.js';

/** The step controller: h ← h·SAFETY·error^(−1/(s+1)), within these factors. SAFETY is RADAU5's; the bounds are ours, from the benchmark. */
const [SAFETY, MIN_FACTOR, MAX_FACTOR] = [0.9, 0.1, 4];
/** Where the guess was the solution already, nothing happens on the step's scale, and it may grow this much. */
const MAX_QUIET_FACTOR = 32;
/** A step that could grow by less than this stays, and so does its factorisation. */
const WORTHWHILE_GROWTH = 1.2;
/** The Jacobian is kept while Newton's iteration contracts at least this fast. */
const FAST_CONTRACTION = 0.003;

/** Tight tolerances are met most cheaply by the orders 9 and 13. */
const stagesFor = (tolerance: number): number => (tolerance > 1e-4 ? 3 : tolerance > 1e-9 ? 5 : 7);

const radauKernelsOf = perKernels((kernels, table: RadauTable) => new RadauKernels(kernels, table));
const spareJacobiansOf = perKernels((kernels) => vectors(2, kernels.jacobian('all').values.length));

/** Rough nanoseconds for a step, as far as can be told before the method is built. */
export function radauWork({ ratesWork, system: { size } }: Kernels, tolerance: number): number {
  return 1000 + stagesFor(tolerance) * (5 * ratesWork + size * Math.min(size, 200));
}

/** The adaptive Radau IIA method for the full system. It is stiffly accurate, so a constraint is just a row with no mass. */
export class Radau extends Adaptive {
  readonly pointsPerStep: number;
  readonly isImplicit = true;
  private readonly table: RadauTable;
  private readonly stages: RadauStages;
  private readonly code: RadauKernels;
  private readonly jacobian: Jacobian;
  /** The Jacobian at the end of the last try, which is that at the next start once the step is accepted. */
  private readonly atEnd: Float64Array;
  private isAtEnd = false;
  /** Holds the Jacobian's values while it is taken at another point. */
  private readonly used: Float64Array;
  private readonly noise: Noise;
  private lastStep = NaN;
  private lastError = NaN;
  private factoredStep = NaN;
  private isJacobianFresh = false;
  private wantsJacobian = true;
  private isRetry = false;
  private staleTries = 0;
  private hasMetNoValue = false;
  /** Set with constraints, for which `interpolate` solves. */
  readonly sketch: Radau['interpolate'] | undefined;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const table = radauTable(stagesFor(scale.tolerance));
    const code = radauKernelsOf(kernels, table);
    super(kernels, scale, code.state);
    this.table = table;
    this.code = code;
    this.pointsPerStep = 3 * table.stages;
    this.stages = new RadauStages(kernels, table, code, scale);
    this.jacobian = kernels.jacobian('all');
    [this.used, this.atEnd] = spareJacobiansOf(kernels);
    this.noise = new Noise(kernels, scale);
    this.sketch = this.constraints && this.evaluatePolynomial;
    this.stepWork = this.stages.work;
    for (const difference of code.differences) difference.fill(0);
  }

  attempt(isTrial: boolean): boolean {
    const { stages, isRetry } = this;
    if (!isRetry) this.prepare();
    else {
      this.noise.noteFailure();
      // What Newton has left in the constraints would not shrink with the step.
      this.constraints?.restore(this, true);
    }
    this.isRetry = true;
    this.setStepEnd();
    const lands = this.end === this.stopTime;
    const step = (this.code.clock[CLOCK.step] = this.end - this.time);
    if (!this.solveStages()) {
      if (this.isJacobianFresh) this.nextStep = 0.4 * step;
      else this.refreshJacobian();
      return false;
    }
    // Another method's errors leave the stiff variables a little off, which shows as a defect at the start.
    stages.estimateError(isTrial);
    const error = Number.isNaN(stages.error) ? Infinity : Math.max(stages.error, 1e-10);
    const exponent = -1 / (this.table.stages + 1);
    const effort = (2 * stages.maxIterations + 1) / (2 * stages.maxIterations + stages.iterations);
    let growth = SAFETY * effort * error ** exponent;
    if (error > 1) {
      this.nextStep = step * Math.max(MIN_FACTOR, isRetry ? 0.5 * growth : growth);
      if (!this.isJacobianFresh) this.refreshJacobian();
      return false;
    }
    if (!this.confirmJacobian()) {
      // Every other try keeps its length, so that it meets the Jacobian of its own end.
      this.nextStep = ++this.staleTries % 2 === 1 ? step : 0.5 * step;
      return false;
    }
    // Gustafsson's predictive control: an error that has been rising is expected to go on rising.
    const trend = (step / this.lastStep) * (error / this.lastError) ** exponent;
    if (trend < 1 && !lands) growth *= Math.max(trend, 0.2);
    growth = Math.min(growth, isRetry ? 1 : stages.iterations === 1 ? MAX_QUIET_FACTOR : MAX_FACTOR);
    this.wantsJacobian = stages.iterations > 2 && stages.contraction > FAST_CONTRACTION;
    if (!this.wantsJacobian && growth > SAFETY && growth < WORTHWHILE_GROWTH) growth = 1;
    this.nextStep = lands && growth > 1 ? Math.max(this.nextStep, step * growth) : step * growth;
    this.lastError = Math.max(error, 0.01);
    this.lastStep = step;
    invoke(this.code.accept);
    this.noise.noteSuccess();
    this.isRetry = false;
    this.isAtEnd = true;
    this.acceptStep();
    return true;
  }

  /** The fastest rate at which a variable decays by itself. */
  get fastestDecay(): number {
    const { values, pattern } = this.jacobian;
    let fastest = 0;
    for (let i = 0; i < pattern.size; i++) fastest = Math.max(fastest, -values[pattern.diagonal[i]]);
    return fastest;
  }

  interpolate(time: number, out: Float64Array): void {
    this.evaluatePolynomial(time, out);
    this.constraints?.restore({ time, state: out }, true);
  }

  private evaluatePolynomial(time: number, out: Float64Array): void {
    const { differences, nodes, state } = this.code;
    const share = 1 + (time - this.time) / this.lastStep;
    for (let i = 0; i < state.length; i++) {
      let sum = 0;
      for (let k = differences.length - 1; k >= 0; k--) sum = (sum + differences[k][i]) * (share - nodes[k]);
      out[i] = state[i] + sum;
    }
  }

  protected clearHistory(): void {
    this.lastStep = this.lastError = NaN;
    this.wantsJacobian = true;
    this.isRetry = this.isAtEnd = false;
  }

  private prepare(): void {
    const { kernels, state } = this;
    // Another method may have left it a little off, which no step could mend.
    if (this.constraints && Number.isNaN(this.lastStep) && this.constraints.restore(this))
      throw new Breakdown(this);
    this.loadState();
    kernels.allRates();
    copy(kernels.rates, this.code.slope, 0, state.length);
    if (firstNotFinite(this.code.slope) >= 0) throw new Breakdown(this);
    if (this.constraints) this.code.slope.fill(0, kernels.system.differentialCount);
    this.isJacobianFresh = false;
    this.staleTries = 0;
    // A step of a new length is factored anyway, so the newest Jacobian costs nothing.
    if (this.wantsJacobian || this.nextStep !== this.lastStep) this.refreshJacobian();
    if (Number.isNaN(this.nextStep)) this.chooseFirstStep();
    this.code.clock[CLOCK.time] = kernels.system.start + this.time;
  }

  private solveStages(): boolean {
    const { stages } = this;
    const { clock } = this.code;
    const step = clock[CLOCK.step];
    if (!(Math.abs(step - this.factoredStep) < 1e-6 * step)) {
      this.factoredStep = NaN;
      if (!stages.factor(this.jacobian.values)) return false;
      this.factoredStep = this.noise.step = step;
      this.stepWork = stages.work;
      this.loadState();
      this.noise.estimate(this.jacobian);
    }
    // The guess may be what has led outside the equations' domain.
    const isGuessed = !this.hasMetNoValue && step <= 2 * MAX_FACTOR * this.lastStep;
    clock[CLOCK.ratio] = isGuessed ? step / this.lastStep : 0;
    const isSolved = stages.solve();
    this.hasMetNoValue = Number.isNaN(stages.correction);
    return isSolved;
  }

  private refreshJacobian(): void {
    this.loadState();
    if (this.isAtEnd) this.jacobian.values.set(this.atEnd);
    else this.kernels.differentiate(this.jacobian);
    this.adoptJacobian();
  }

  /** If the Jacobian at the end of the step shows that the one in use has hidden errors, it takes its place. */
  private confirmJacobian(): boolean {
    const { jacobian, used } = this;
    used.set(jacobian.values);
    invoke(this.code.loadEnd);
    this.kernels.differentiate(jacobian);
    const isSound = !isJacobianStale(used, jacobian, this.scale.weights, this.noise);
    this.isAtEnd = false;
    this.atEnd.set(jacobian.values);
    if (isSound) jacobian.values.set(used);
    else this.adoptJacobian();
    return isSound;
  }

  /** Goes on with the Jacobian that has just been taken. */
  private adoptJacobian(): void {
    this.isJacobianFresh = true;
    this.factoredStep = NaN;
  }

  private chooseFirstStep(): void {
    let fastest = 100 / (this.kernels.system.end - this.kernels.system.start);
    this.jacobian.pattern.diagonal.subarray(0, this.kernels.system.differentialCount).forEach((entry, i) => {
      const relativeRate = this.state[i] === 0 ? 0 : Math.abs(this.code.slope[i] / this.state[i]);
      fastest = Math.max(
        fastest,
        Math.abs(this.jacobian.values[entry]),
        Math.min(relativeRate, 1e6 * fastest),
      );
    });
    this.nextStep = Math.max(
      this.scale.tolerance ** (1 / (this.table.stages + 1)) / fastest,
      1e3 * PRECISION * this.time,
    );
  }
}
