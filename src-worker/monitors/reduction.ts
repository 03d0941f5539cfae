import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import { PRECISION, copy } from '../linalg/vectors.js';
import type { FixedSteps } from '../solvers/core/fixed-steps.js';
import { NumericalFailure, type Breakdown, type Stepper } from '../solvers/core/stepper.js';
import type { Hmm } from '../solvers/hmm/hmm.js';
import type { Multigrid } from '../solvers/hmm/multigrid.js';
import type { HmmPlan } from '../solvers/hmm/plan.js';
import { attraction } from '../solvers/manifold/attraction.js';
import type { LayeredRun } from '../solvers/manifold/layered-run.js';
import { DifferenceManifold, LeadingField, loadState, type Manifold } from '../solvers/manifold/manifold.js';
import { driftOf, type MicroSolver } from '../solvers/manifold/micro-solver.js';
import { Newton } from '../solvers/manifold/newton.js';
import { explainBreakdown } from './blow-up.js';
import { ExtrapolationMonitor } from './extrapolation.js';
import { FixedStepMonitor } from './fixed-step.js';
import {
  LOOK_AHEAD,
  attractionUnknown,
  eulerTrouble,
  explainFailure,
  findModelFault,
  roundOffTrouble,
  type SoundPoint,
} from './fold.js';
import type { Monitor } from './monitor.js';
import { Peaks } from './peaks.js';

/** The series in ε is of little use once |Γ₂ − Γ₁| is this share of |Γ₁ − Γ₀|. */
const SEPARATION_LIMIT = 0.3;
/** A fold may be near when the rate of attraction changes by this factor from one check to the next. */
const SUDDEN_CHANGE = 1.5;
/** The series in ε breaks down a few decay times before a fold. */
const DECAY_TIMES_AHEAD = 10;
/** The share of a disturbance that Euler's steps may leave. */
const EULER_LIMIT = 0.01;
/** Noise averages out over a run, so it may exceed the top order's correction by this factor. */
const NOISE_LIMIT = 30;
/** Relative differences below this are nobody's concern. */
const MIN_CONCERN = 1e-10;

/** Checks the method's assumptions along a run, without a reference and without touching the run. */
class Inspector {
  /** The last point that raised no doubt. */
  readonly sound: SoundPoint;
  /** Whether the last point that was examined raised one. */
  isInDoubt = false;
  /** Γ₀ where it was last known. */
  private readonly root: Float64Array;
  private lastRate = NaN;
  /** The model is known to be sound up to this time. */
  private clearedUntil = -Infinity;
  /** What ends the reduction ahead, unless a switch comes first. */
  private faultAhead: Diagnostic | undefined;
  private readonly series: Manifold;
  private readonly own: Manifold;
  private readonly micro: MicroSolver;
  private readonly steps: FixedSteps;
  private readonly ofSteps: FixedStepMonitor;
  private readonly extrapolation: ExtrapolationMonitor;
  private readonly size: Peaks;
  private readonly firstTerm: Peaks;
  private readonly secondTerm: Peaks;
  private readonly noise: Peaks;
  /** When the second term first rivalled the first. */
  private firstDoubt: number | undefined;
  private eulerWarning: Diagnostic | undefined;

  constructor(
    private readonly plan: HmmPlan,
    multigrid: Multigrid,
  ) {
    const { kernels, scales } = plan;
    const { system } = kernels;
    const steps = (this.steps = multigrid.steps);
    this.root = new Float64Array(system.size);
    this.sound = { point: steps.previousState.slice(), root: this.root.slice() };
    this.series = new DifferenceManifold(kernels, new Newton(kernels), 2, 1e-5 * scales.slow);
    this.own = plan.convergedManifold();
    this.micro = plan.microSolver();
    this.ofSteps = new FixedStepMonitor(
      system,
      steps,
      new LeadingField(kernels, this.series, Math.min(plan.top, 1)),
    );
    this.extrapolation = new ExtrapolationMonitor(plan, multigrid, this.own);
    [this.size, this.firstTerm, this.secondTerm, this.noise] = [0, 1, 2, 3].map(() => new Peaks(system));
  }

  /** Called after the first step from a layer, with Γ₀ where that ended. */
  beginStretch(root: Float64Array): void {
    const { previousState } = this.steps;
    this.root.set(root);
    this.trust(previousState);
    this.lastRate = NaN;
    this.clearedUntil = -Infinity;
    this.faultAhead = undefined;
    // The first step may already have thrown the run to where the manifold is flat.
    if (this.plan.top > 1) this.measureNoise(previousState);
  }

  /** `guess` is the run's own Γ₀ at the end of the step. `reached` is where a switch has cut the step, or else its end. */
  inspect(guess: Float64Array, reached: number): void {
    const { steps } = this;
    if (reached < steps.time) {
      // Past the switch the manifold is no longer the model's.
      const point = steps.state.slice();
      steps.interpolate(reached, point);
      this.examine(point);
    } else if (this.ofSteps.isDue) this.examine(steps.state);
    else if (this.micro.converges) copy(guess, this.root, 0, this.root.length);
    const { faultAhead } = this;
    if (!faultAhead) return;
    const { frozen, start } = this.plan.kernels.system;
    if (!frozen || !(start + reached < (faultAhead.time ?? NaN))) throw new NumericalFailure(faultAhead);
  }

  private examine(state: Float64Array): void {
    const { plan, series, root } = this;
    const time = state[state.length - 1];
    series.guess.set(root);
    const isComplete = series.evaluate(state, 2);
    const rate = series.reached < 0 ? NaN : attraction(plan.kernels, state, series.gamma[0]);
    if (series.reached >= 0 && Number.isNaN(rate)) throw new NumericalFailure(attractionUnknown(time));
    if (!(rate > 0)) throw new NumericalFailure(explainFailure(plan, this.sound, time));
    root.set(series.gamma[0]);

    const [zeroth, first, second] = series.gamma;
    this.size.note(time, zeroth);
    const isSeparated =
      isComplete &&
      this.size.distance(second, first) <= SEPARATION_LIMIT * this.size.distance(first, zeroth) + MIN_CONCERN;
    if (isComplete) {
      this.firstTerm.note(time, first, zeroth);
      this.secondTerm.note(time, second, first);
      if (!this.micro.converges) this.checkEuler(state);
      if (plan.top > 1) this.measureNoise(state);
      this.extrapolation.check(root);
    } else this.secondTerm.note(time, zeroth);
    const secondTerm = isComplete ? this.size.distance(second, first) : Infinity;
    if (secondTerm > SEPARATION_LIMIT * this.firstTerm.relativeTo(this.size).value + MIN_CONCERN)
      this.firstDoubt ??= time;
    const isSteady = !(Math.abs(Math.log(rate / this.lastRate)) > Math.log(SUDDEN_CHANGE));
    this.lastRate = rate;
    this.isInDoubt = !(this.ofSteps.check() && isSeparated && isSteady);
    if (!this.isInDoubt) this.trust(state);
    else if (time > this.clearedUntil) this.lookAhead(time + LOOK_AHEAD * plan.dt + DECAY_TIMES_AHEAD / rate);
  }

  private trust(point: Float64Array): void {
    this.sound.point.set(point);
    this.sound.root.set(this.root);
  }

  /** Higher orders can carry a run across a fold or a blow-up without failing, so the model itself is asked. */
  private lookAhead(until: number): void {
    this.faultAhead ??= findModelFault(this.plan, this.sound, until);
    const { time } = this.steps;
    const now = this.plan.kernels.system.start + time;
    // Doubts that go on are followed up ever more rarely, since each search starts from the same point.
    this.clearedUntil = Math.max((now + until) / 2, now + (now - this.sound.point[this.root.length]) / 2);
  }

  warnings(): Diagnostic[] {
    const [first, second, noise] = [this.firstTerm, this.secondTerm, this.noise].map((peaks) =>
      peaks.relativeTo(this.size),
    );
    const ratio = second.value > MIN_CONCERN ? second.value / first.value : 0;
    const warnings = this.ofSteps.warnings(true);
    if (this.eulerWarning) warnings.push(this.eulerWarning);
    if (ratio > SEPARATION_LIMIT) {
      warnings.push({
        kind: 'separation',
        time: this.firstDoubt ?? second.time,
        cause: `The scales are not well separated: the second-order term of the slow manifold is ${formatNumber(Math.min(ratio, 1e6), 2)} times the first.`,
        remedy:
          'Higher orders will not help. Use auto, which solves the full system there, or choose other fast variables.',
      });
    }
    const topTerm = first.value * Math.min(ratio, 1) ** (this.plan.top - 1);
    if (
      noise.value > Math.max(NOISE_LIMIT * topTerm, MIN_CONCERN) ||
      noise.value > Math.max(first.value, MIN_CONCERN)
    ) {
      warnings.push(roundOffTrouble(this.plan, noise.time));
    }
    // Any trouble above spoils the samples too, and is the one to mend.
    return warnings.length > 0 ? warnings : this.extrapolation.warnings();
  }

  /** Starts Euler a small way from the root, and sees how much of the way is left. */
  private checkEuler(point: Float64Array): void {
    const { kernels } = this.plan;
    const { slowCount, size } = kernels.system;
    const [root, displaced] = this.series.gamma;
    loadState(kernels, point, displaced);
    driftOf(kernels).fill(0);
    this.micro.solve();
    let [before, after] = [0, 0];
    for (let i = slowCount; i < size; i++) {
      const scale = this.size.values[i] || 1;
      before = Math.max(before, Math.abs(displaced[i] - root[i]) / scale);
      after = Math.max(after, Math.abs(kernels.state[i] - root[i]) / scale);
    }
    if (before < MIN_CONCERN || after <= EULER_LIMIT * before) return;
    const finding =
      after < before
        ? `its steps leave ${formatNumber((100 * after) / before, 2)} % of a disturbance`
        : 'its steps are unstable here';
    this.eulerWarning ??= eulerTrouble(point[size], finding);
  }

  /** Moving the point by a few units of round-off changes Γ_top by nothing but its noise. */
  private measureNoise(point: Float64Array): void {
    const { own, plan } = this;
    const evaluated = (nudge: number): Float64Array | undefined => {
      own.guess.set(this.root);
      const nudged = point.map((value) => value * (1 + nudge * PRECISION));
      return own.evaluate(nudged, plan.top) ? own.gamma[plan.top].slice() : undefined;
    };
    const [here, beside] = [evaluated(0), evaluated(37)];
    if (here && beside) this.noise.note(point[point.length - 1], here, beside);
  }
}

/** Watches an `hmm` scheme between its layers. */
export class ReductionMonitor implements Monitor {
  private inspector: Inspector | undefined;
  /** Whether the inspector has seen a step since the last layer. */
  private isCurrent = false;

  constructor(
    private readonly plan: HmmPlan,
    private readonly run: LayeredRun,
    private readonly hmm: Hmm,
  ) {}

  inspect({ time }: Stepper): void {
    const { plan, run, hmm } = this;
    if (!run.isInLayer) {
      this.inspector ??= new Inspector(plan, hmm.multigrid);
      if (hmm.steps.taken === 1) this.inspector.beginStretch(run.layer.root);
      this.inspector.inspect(hmm.manifold.guess, time);
    }
    this.isCurrent = !run.isInLayer || (this.isCurrent && run.failedStep !== undefined);
  }

  explain(breakdown: Breakdown): Diagnostic {
    const { plan, run, inspector } = this;
    // A doubtful step may have handed the layer a state that is far off.
    const isInherited = inspector?.isInDoubt && breakdown.time <= this.hmm.steps.time + plan.dt;
    if (run.isInLayer && !run.failedStep && !isInherited) return explainBreakdown(plan.kernels, breakdown);
    const { time, state } = run.failedStep ?? breakdown;
    const sound =
      inspector && (this.isCurrent || isInherited) ? inspector.sound : { point: state, root: run.layer.root };
    return explainFailure(plan, sound, plan.kernels.system.start + time);
  }

  warnings(hasFinished: boolean): Diagnostic[] {
    return hasFinished ? (this.inspector?.warnings() ?? []) : [];
  }
}
