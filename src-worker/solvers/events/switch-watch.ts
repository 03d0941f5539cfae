import { invoke, type Kernel } from '../../compile/compile.js';
import { perKernels, type Kernels, type KernelOutput } from '../../compile/kernels.js';
import { copy, vectors } from '../../linalg/vectors.js';
import { reachable, type Node } from '../../system/graph.js';
import { MODES, modeAt } from '../../system/switches.js';
import { membersOf, withIntermediates } from '../../system/program.js';
import type { Switch } from '../../system/system.js';
import { storeAt } from '../../system/vector-code.js';
import type { Position, Stepper } from '../core/stepper.js';
import { BandSearch } from './band-search.js';

type DenseOutput = Pick<Stepper, 'interpolate' | 'sketch'>;

/** Points of a step at which switches that depend on the state are looked at. */
const [MIN_SAMPLES, MAX_SAMPLES] = [6, 20_000];
/** Samples are too far apart if a parabola misses the next by this share of its margin and its change. */
const MAX_SURPRISE = 0.2;
const MAX_REFINEMENTS = 4;
/** A switch is located to the last digit of the time, or to this many halvings of the step. */
const MAX_HALVINGS = 64;
/** A dip between samples is looked into if its parabola leaves less than this share of the margin. */
const DIP = 0.5;

/** After an event the step is first probed at shares of it that grow by this ratio. */
const [FIRST_PROBE, PROBE_RATIO] = [1e-12, 16];

const switchArgumentsOf = perKernels((kernels): KernelOutput => {
  const { system, modes, workspace } = kernels;
  const values = workspace.numbers(modes.length);
  const program = (system.frozen?.switches ?? []).map((found) => storeAt('arguments', found, found.argument));
  return { values, kernel: kernels.compile([withIntermediates(system, program)], { arguments: values }) };
});

const smoothStepsOf = perKernels(({ system, modes }): Uint8Array => {
  const switches = system.frozen?.switches ?? [];
  const jumping = new Set<Node>();
  for (const node of reachable(switches.map(({ argument }) => argument)))
    if (node.op === 'load' ? node.access.array === MODES : node.args.some((arg) => jumping.has(arg)))
      jumping.add(node);
  const isSmooth = new Uint8Array(modes.length);
  for (const { op, argument, slots } of switches)
    for (const slot of slots) isSmooth[slot] = Number(op === 'step' && !jumping.has(argument));
  return isSmooth;
});

/** Keeps the modes of a frozen system, and finds the first time in a step at which one should have changed. */
export class SwitchWatch implements Position {
  /** The stretch to look at. `find` moves `time` back to the switch, and sets `state`. */
  from = NaN;
  time = NaN;
  readonly state: Float64Array;
  private readonly kernel: Kernel;
  /** The arguments, as they were last read. */
  readonly values: Float64Array;
  /** Which are steps whose arguments cross zero, as against jumping over it when another switch is thrown. */
  readonly isSmoothStep: Uint8Array;
  /** If set, it keeps the largest size of each argument that it sees while the modes hold. */
  excursions: Float64Array | undefined;
  /** An event may have left an argument at its switch and heading back, so that a whole swing lies before the first sample. */
  followsEvent = false;
  private readonly isFloor: Uint8Array;
  /** Where each argument may be with its mode as it is: from `low`, and short of `high`. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly timed: BandSearch;
  private readonly timedSlots: Int32Array;
  private readonly margins: Float64Array[];
  /** The longest gap between samples that is known to resolve the arguments. */
  private resolvedGap = NaN;
  private isResolved = false;
  private at = NaN;
  /** A time up to which all modes hold. */
  sound = NaN;
  private readonly watchesState: boolean;

  constructor(
    private readonly kernels: Kernels,
    private readonly switches: Switch[],
    timedSwitches: Switch[],
    private readonly only?: 'timed',
  ) {
    const { system, modes } = kernels;
    ({ kernel: this.kernel, values: this.values } = switchArgumentsOf(kernels));
    this.state = new Float64Array(system.size);
    this.isFloor = Uint8Array.from(
      switches.flatMap((found) => Array(membersOf(found)).fill(found.op === 'floor')),
    );
    this.isSmoothStep = smoothStepsOf(kernels);
    [this.low, this.high, ...this.margins] = vectors(6, modes.length);
    this.timed = new BandSearch(
      timedSwitches.map(({ argument }) => argument),
      modes,
      system.start,
    );
    this.timedSlots = Int32Array.from(timedSwitches.flatMap(({ slots }) => [...slots]));
    this.watchesState = !only && this.timedSlots.length < modes.length;
    modes.fill(0);
  }

  /** Sets the modes to what they are at a position. True if any has changed. */
  settle(position: Position): boolean {
    const { values, isFloor, low, high, timed, timedSlots } = this;
    const { modes, state } = this.kernels;
    copy(position.state, state, 0, this.state.length);
    this.at = position.time;
    let rounds = 0;
    // One switch may stand in the argument of another.
    for (let isMoving = true; isMoving && rounds <= this.switches.length; rounds++) {
      this.evaluate();
      isMoving = false;
      for (let i = 0; i < modes.length; i++) {
        const mode = modeAt(values[i], isFloor[i] === 1);
        isMoving ||= mode !== modes[i];
        modes[i] = mode;
        low[i] = isFloor[i] ? mode : mode ? 0 : -Infinity;
        high[i] = isFloor[i] ? mode + 1 : mode ? Infinity : 0;
      }
    }
    for (let i = 0; i < timedSlots.length; i++) {
      timed.low[i] = low[timedSlots[i]];
      timed.high[i] = high[timedSlots[i]];
    }
    if (this.only) {
      low.fill(-Infinity);
      high.fill(Infinity);
      timedSlots.forEach((slot, i) => ([low[slot], high[slot]] = [timed.low[i], timed.high[i]]));
    }
    return rounds > 1;
  }

  /** The arguments at a position, with the modes as they are. */
  read({ time, state }: Position): Float64Array {
    copy(state, this.kernels.state, 0, this.state.length);
    this.at = time;
    this.evaluate();
    return this.values;
  }

  find(stepper: DenseOutput): boolean {
    const { timed } = this;
    let isFound = (this.followsEvent && this.probeStart(stepper)) || this.scan(stepper);
    this.followsEvent = false;
    for (let round = 0; round < MAX_HALVINGS; round++) {
      if (isFound) this.bisect(stepper);
      timed.from = this.from;
      timed.to = this.sound;
      if (this.timedSlots.length === 0 || !timed.find()) break;
      this.at = timed.witness;
      if (this.holds(stepper)) break;
      this.time = this.at;
      this.sound = this.from;
      isFound = true;
    }
    if (isFound) stepper.interpolate(this.time, this.state);
    return isFound;
  }

  private probeStart(stepper: DenseOutput): boolean {
    this.sound = this.from;
    for (let share = FIRST_PROBE; share < 1 / MIN_SAMPLES; share *= PROBE_RATIO) {
      this.at = this.from + share * (this.time - this.from);
      if (this.at > this.sound && !this.holds(stepper, true)) return this.stopHere();
      this.sound = this.at;
    }
    return false;
  }

  /** A solution at rest allows steps over many swings of an argument, so the samples follow the arguments themselves. */
  private scan(stepper: DenseOutput): boolean {
    const step = this.time - this.from;
    if (!this.watchesState) return this.sample(stepper, 1);
    // The gap grows slowly, or it could jump to a multiple of a period.
    let samples = Math.max(MIN_SAMPLES, Math.ceil(step / (2 * this.resolvedGap)) || 0);
    for (let refinements = 0; ; refinements++, samples *= 2) {
      if (samples > MAX_SAMPLES) samples = MAX_SAMPLES;
      const isLast = refinements === MAX_REFINEMENTS || samples === MAX_SAMPLES;
      const isFound = this.sample(stepper, samples | 0, isLast);
      if (!this.isResolved && !isLast) continue;
      if (refinements > 0 || !(step / samples <= this.resolvedGap)) this.resolvedGap = step / samples;
      return isFound;
    }
  }

  /** Unless it must go on, it stops as soon as the samples prove too far apart. */
  private sample(stepper: DenseOutput, samples: number, mustGoOn = true): boolean {
    const { from, time, values, low, high, margins } = this;
    const gap = (time - from) / samples;
    this.sound = from;
    this.isResolved = true;
    for (let sample = samples > 1 ? 0 : 1; sample <= samples; sample++) {
      const here = (this.at = sample === samples ? time : from + sample * gap);
      if (!this.holds(stepper) && sample > 0) return this.stopHere();
      const margin = margins[sample & 3];
      // Kept with its sign and from one end, so that it is as smooth as the argument.
      for (let i = 0; i < values.length; i++)
        margin[i] = low[i] > -Infinity ? values[i] - low[i] : high[i] - values[i];
      for (let i = 0; i < values.length && sample > 1; i++) {
        const before = margins[(sample - 2) & 3][i];
        const middle = margins[(sample - 1) & 3][i];
        const slope = (margin[i] - before) / 2;
        const surprise = sample > 2 ? margin[i] - 3 * (middle - before) - margins[(sample - 3) & 3][i] : 0;
        if (Math.abs(surprise) > MAX_SURPRISE * (Math.min(margin[i], middle) + Math.abs(slope)))
          this.isResolved = false;
        const vertex = -slope / (margin[i] - 2 * middle + before);
        const extreme = middle + (slope * vertex) / 2;
        const room = high[i] - low[i];
        if (!(Math.abs(vertex) < 1 && (extreme < DIP * middle || room - extreme < DIP * (room - middle))))
          continue;
        this.at = here + (vertex - 1) * gap;
        if (this.holds(stepper)) continue;
        this.sound = Math.max(from, here - 2 * gap);
        return this.stopHere();
      }
      if (!this.isResolved && !mustGoOn) return false;
      this.sound = here;
    }
    return false;
  }

  private stopHere(): true {
    this.time = this.at;
    return (this.isResolved = true);
  }

  /** The scan has read sketches, which may put the switch a little late. */
  private bisect(stepper: DenseOutput): void {
    this.at = this.sound;
    if (stepper.sketch && this.sound > this.from && !this.holds(stepper, true)) this.sound = this.from;
    for (let halving = 0; halving < MAX_HALVINGS; halving++) {
      this.at = (this.sound + this.time) / 2;
      if (this.at === this.sound || this.at === this.time) return;
      if (this.holds(stepper, true)) this.sound = this.at;
      else this.time = this.at;
    }
  }

  private holds(stepper: DenseOutput, isExact = false): boolean {
    const { values, low, high, kernels } = this;
    if (this.watchesState) {
      if (stepper.sketch && !isExact) stepper.sketch(this.at, this.state);
      else stepper.interpolate(this.at, this.state);
      copy(this.state, kernels.state, 0, this.state.length);
    }
    this.evaluate();
    // An argument without a value lies in a branch that is not taken.
    for (let i = 0; i < values.length; i++)
      if ((values[i] < low[i] || values[i] >= high[i]) && Number.isFinite(values[i])) return false;
    const { excursions } = this;
    for (let i = 0; excursions && i < values.length; i++)
      excursions[i] = Math.max(excursions[i], Math.abs(values[i]));
    return true;
  }

  private evaluate(): void {
    const { state, system } = this.kernels;
    state[system.size] = system.start + this.at;
    invoke(this.kernel);
  }
}
