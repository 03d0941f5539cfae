import type { Jacobian, Kernels } from '../../compile/kernels.js';
import { PRECISION, TINY, copy, firstNotFinite } from '../../linalg/vectors.js';
import { Adaptive } from '../adaptive.js';
import { breakdown } from './breakdown.js';
import { CollocationPolynomial } from './collocation-polynomial.js';
import type { ErrorScale } from './error-scale.js';
import { Noise } from './noise.js';
import { RadauStages } from './radau-stages.js';
import { radauTable, type RadauTable } from './radau-table.js';

const SAFETY = 0.9;
const MOST_GROWTH = 4;
const MOST_SHRINKAGE = 0.1;
/** A step that could grow by less than this stays, and so does its factorisation. */
const WORTHWHILE_GROWTH = 1.2;
/** The Jacobian is kept while Newton's iteration contracts at least this fast. */
const FAST_CONTRACTION = 0.003;

/** Tight tolerances are met most cheaply by the orders 9 and 13. */
const stagesFor = (tolerance: number): number => (tolerance > 1e-4 ? 3 : tolerance > 1e-9 ? 5 : 7);

/** Rough nanoseconds for a step, given the entries and the multiplications of a real factorisation. */
export function radauWork(
  { ratesWork, system: { size } }: Kernels,
  tolerance: number,
  entries = size * Math.min(size, 12),
  multiplications = 4 * entries,
): number {
  const stages = stagesFor(tolerance);
  const perStage = ratesWork + 15 + size * (2.5 * stages + 3) + 3 * entries;
  return 2000 + stages * (10 * perStage + 3 * multiplications);
}

/** The adaptive Radau IIA method for the full system. */
export class Radau extends Adaptive {
  readonly pointsPerStep: number;
  private readonly table: RadauTable;
  private readonly stages: RadauStages;
  private readonly polynomial: CollocationPolynomial;
  private readonly jacobian: Jacobian;
  private readonly noise: Noise;
  private readonly slope: Float64Array;
  private lastStep = NaN;
  private lastError = NaN;
  private factoredStep = NaN;
  private isJacobianFresh = false;
  private wantsJacobian = true;
  private isRetry = false;
  private hasMetNoValue = false;
  private hasWorkEstimate = false;

  constructor(kernels: Kernels, scale: ErrorScale) {
    const { size } = kernels.system;
    super(kernels, scale, new Float64Array(size));
    this.table = radauTable(stagesFor(scale.tolerance));
    this.pointsPerStep = 3 * this.table.stages;
    this.stages = new RadauStages(kernels, this.table, scale);
    this.polynomial = new CollocationPolynomial(this.table.nodes, size);
    this.jacobian = kernels.jacobian('all');
    this.noise = new Noise(kernels, scale.noise);
    this.slope = new Float64Array(size);
    this.stepWork = radauWork(kernels, scale.tolerance);
  }

  attempt(isTrial: boolean): boolean {
    const { stages, isRetry } = this;
    if (!isRetry) this.prepare();
    else this.noise.noteFailure();
    this.isRetry = true;
    this.aim();
    const lands = this.end === this.stopTime;
    const step = (stages.step = this.end - this.time);
    if (!this.solveStages()) {
      if (this.isJacobianFresh) this.nextStep = 0.4 * step;
      else this.refreshJacobian();
      return false;
    }
    // Another method's errors leave the stiff variables a little off, which shows as a defect at the start.
    stages.estimateError(this.state, isTrial ? undefined : this.slope);
    const error = Number.isNaN(stages.error) ? Infinity : Math.max(stages.error, 1e-10);
    const exponent = -1 / (this.table.stages + 1);
    const effort = (2 * stages.mostIterations + 1) / (2 * stages.mostIterations + stages.iterations);
    let growth = SAFETY * effort * error ** exponent;
    if (error > 1) {
      this.nextStep = step * Math.max(MOST_SHRINKAGE, isRetry ? 0.5 * growth : growth);
      if (!this.isJacobianFresh) this.refreshJacobian();
      return false;
    }
    // Gustafsson's predictive control: an error that has been rising is expected to go on rising.
    const trend = (step / this.lastStep) * (error / this.lastError) ** exponent;
    if (trend < 1 && !lands) growth *= Math.max(trend, 0.2);
    growth = Math.min(growth, isRetry ? 1 : MOST_GROWTH);
    this.wantsJacobian = stages.iterations > 2 && stages.contraction > FAST_CONTRACTION;
    if (!this.wantsJacobian && growth > SAFETY && growth < WORTHWHILE_GROWTH) growth = 1;
    this.nextStep = lands && growth > 1 ? Math.max(this.nextStep, step * growth) : step * growth;
    this.lastError = Math.max(error, 0.01);
    this.lastStep = step;
    this.accept();
    return true;
  }

  interpolate(time: number, out: Float64Array): void {
    this.polynomial.share = 1 + (time - this.time) / this.lastStep;
    this.polynomial.evaluate(out);
    for (let i = 0; i < this.state.length; i++) out[i] += this.state[i];
  }

  protected forget(): void {
    this.lastStep = this.lastError = NaN;
    this.wantsJacobian = true;
    this.isRetry = false;
  }

  private prepare(): void {
    const { kernels, state } = this;
    this.loadState();
    kernels.allRates();
    copy(kernels.rates, this.slope, 0, state.length);
    if (firstNotFinite(this.slope) >= 0) throw breakdown(kernels, state, this.time);
    this.isJacobianFresh = false;
    if (this.wantsJacobian) this.refreshJacobian();
    if (Number.isNaN(this.nextStep)) this.chooseFirstStep();
    this.stages.time = kernels.system.start + this.time;
  }

  private accept(): void {
    const { changes } = this.stages;
    const change = changes[changes.length - 1];
    const { state } = this;
    for (let i = 0; i < change.length; i++) {
      const next = state[i] + change[i];
      // A species that dies out must not turn negative by an error that is too small to be controlled.
      const hasDied = next < 0 && state[i] >= 0 && -next * this.scale.weights[i] < 1;
      state[i] = hasDied || Math.abs(next) < TINY ? 0 : next;
    }
    this.polynomial.fit(changes);
    this.noise.noteSuccess();
    this.scale.remember(this.state);
    this.isRetry = false;
    this.arrive();
  }

  private solveStages(): boolean {
    const { stages, polynomial, table } = this;
    if (!(Math.abs(stages.step - this.factoredStep) < 1e-6 * stages.step)) {
      this.factoredStep = NaN;
      if (!stages.factor(this.jacobian.values)) return false;
      this.factoredStep = stages.step;
      if (!this.hasWorkEstimate) {
        const { entries, multiplications } = stages.realSystem.lu;
        this.stepWork = radauWork(this.kernels, this.scale.tolerance, entries, multiplications);
        this.hasWorkEstimate = true;
      }
      this.noise.step = stages.step;
      this.noise.estimate(this.jacobian);
    }
    // The guess may be what has led outside the equations' domain.
    const ratio = this.hasMetNoValue ? NaN : stages.step / this.lastStep;
    for (let stage = 0; stage < table.stages; stage++) {
      polynomial.share = ratio <= 2 * MOST_GROWTH ? 1 + table.nodes[stage] * ratio : 1;
      polynomial.evaluate(stages.changes[stage]);
    }
    const isSolved = stages.solve(this.state);
    this.hasMetNoValue = Number.isNaN(stages.correction);
    return isSolved;
  }

  private refreshJacobian(): void {
    this.loadState();
    this.kernels.differentiate(this.jacobian);
    this.noise.measure();
    this.isJacobianFresh = true;
    this.factoredStep = NaN;
  }

  private chooseFirstStep(): void {
    let fastest = 100 / (this.kernels.system.end - this.kernels.system.start);
    this.jacobian.pattern.diagonal.forEach((entry, i) => {
      const relativeRate = this.state[i] === 0 ? 0 : Math.abs(this.slope[i] / this.state[i]);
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
