import { invoke } from '../../compile/compile.js';
import type { Jacobian, Kernels, Output } from '../../compile/kernels.js';
import { structureOf } from '../../linalg/structure.js';
import { PRECISION, TINY, copy, firstNotFinite } from '../../linalg/vectors.js';
import type { FullStepper } from '../stepper.js';
import { breakdown } from './breakdown.js';
import { CollocationPolynomial } from './collocation-polynomial.js';
import { ErrorScale } from './error-scale.js';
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

/** The adaptive Radau IIA method for the full system. */
export class Radau implements FullStepper {
  time = NaN;
  stopTime = NaN;
  readonly state: Float64Array;
  readonly pointsPerStep: number;
  private readonly table: RadauTable;
  private readonly scale: ErrorScale;
  private readonly stages: RadauStages;
  private readonly polynomial: CollocationPolynomial;
  private readonly jacobian: Jacobian;
  private readonly diagonal: Int32Array;
  private readonly roundOff: Output;
  private readonly slope: Float64Array;
  private nextStep = NaN;
  private lastStep = NaN;
  private lastError = NaN;
  private factoredStep = NaN;
  private isJacobianFresh = false;
  private wantsJacobian = true;

  constructor(
    private readonly kernels: Kernels,
    tolerance: number,
  ) {
    const { size, start, end, initial } = kernels.system;
    this.table = radauTable(stagesFor(tolerance));
    this.pointsPerStep = 3 * this.table.stages;
    this.scale = new ErrorScale(size, tolerance);
    this.stages = new RadauStages(kernels, this.table, this.scale);
    this.polynomial = new CollocationPolynomial(this.table.nodes, size);
    this.jacobian = kernels.jacobian('all');
    this.diagonal = structureOf(this.jacobian.pattern).diagonal;
    this.roundOff = kernels.roundOff();
    this.state = initial.slice();
    this.slope = new Float64Array(size);
    this.time = 0;
    this.stopTime = end - start;
  }

  step(): void {
    const { kernels, stages, state } = this;
    this.scale.remember(state);
    this.loadState();
    kernels.allRates();
    copy(kernels.rates, this.slope, 0, state.length);
    if (firstNotFinite(this.slope) >= 0) throw breakdown(kernels, state, this.time);
    this.isJacobianFresh = false;
    if (this.wantsJacobian) this.refreshJacobian();
    if (Number.isNaN(this.nextStep)) this.chooseFirstStep();
    stages.time = kernels.system.start + this.time;

    for (let isRetry = false; ; isRetry = true) {
      if (!(this.nextStep > 4 * PRECISION * this.time + TINY)) throw breakdown(kernels, state, this.time);
      const lands = this.time + 1.01 * this.nextStep >= this.stopTime;
      const end = lands ? this.stopTime : this.time + this.nextStep;
      const step = (stages.step = end - this.time);
      if (!this.solveStages()) {
        if (this.isJacobianFresh) this.nextStep = 0.4 * step;
        else this.refreshJacobian();
        continue;
      }
      stages.estimateError(state, this.slope);
      const error = Number.isNaN(stages.error) ? Infinity : Math.max(stages.error, 1e-10);
      const exponent = -1 / (this.table.stages + 1);
      const effort = (2 * stages.mostIterations + 1) / (2 * stages.mostIterations + stages.iterations);
      let growth = SAFETY * effort * error ** exponent;
      if (error > 1) {
        this.nextStep = step * Math.max(MOST_SHRINKAGE, isRetry ? 0.5 * growth : growth);
        if (!this.isJacobianFresh) this.refreshJacobian();
        continue;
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
      this.time = end;
      return this.accept();
    }
  }

  interpolate(time: number, out: Float64Array): void {
    this.polynomial.share = 1 + (time - this.time) / this.lastStep;
    this.polynomial.evaluate(out);
    for (let i = 0; i < this.state.length; i++) out[i] += this.state[i];
  }

  private accept(): void {
    const { changes } = this.stages;
    const change = changes[changes.length - 1];
    for (let i = 0; i < change.length; i++) this.state[i] += change[i];
    this.polynomial.fit(changes);
    this.kernels.counts.steps++;
  }

  private solveStages(): boolean {
    const { stages, polynomial, table } = this;
    if (!(Math.abs(stages.step - this.factoredStep) < 1e-6 * stages.step)) {
      this.factoredStep = NaN;
      if (!stages.factor(this.jacobian.values)) return false;
      this.factoredStep = stages.step;
      const { noise } = this.scale;
      for (let i = 0; i < noise.length; i++) {
        const damping = 1 / stages.step + Math.abs(this.jacobian.values[this.diagonal[i]]);
        noise[i] = this.roundOff.values[i] < Infinity ? this.roundOff.values[i] / damping : 0;
      }
    }
    const ratio = stages.step / this.lastStep;
    for (let stage = 0; stage < table.stages; stage++) {
      polynomial.share = ratio <= 2 * MOST_GROWTH ? 1 + table.nodes[stage] * ratio : 1;
      polynomial.evaluate(stages.changes[stage]);
    }
    return stages.solve(this.state);
  }

  private refreshJacobian(): void {
    this.loadState();
    this.kernels.differentiate(this.jacobian);
    invoke(this.roundOff.kernel);
    this.isJacobianFresh = true;
    this.factoredStep = NaN;
  }

  private chooseFirstStep(): void {
    let fastest = 100 / (this.stopTime - this.time);
    this.diagonal.forEach((entry, i) => {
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

  private loadState(): void {
    const { kernels, state } = this;
    copy(state, kernels.state, 0, state.length);
    kernels.state[state.length] = kernels.system.start + this.time;
  }
}
