import type { Diagnostic } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import type { Stepper } from '../solvers/core/stepper.js';
import type { SwitchWatch } from '../solvers/events/switch-watch.js';
import { watchesFor, type Watches } from '../solvers/events/watches.js';
import type { Monitor } from './monitor.js';

/** Switches that move no variable by this share of itself do no harm, such as those of a guard against 0/0. */
const HARMLESS = 1e-8;
const MAX_PER_STEP = 100;

/** Warns a scheme with fixed steps of the first switch or pulse that it steps over. */
export class SwitchMonitor implements Monitor {
  private readonly found: Diagnostic[] = [];
  private readonly watches: Watches | undefined;
  private readonly frozen: Kernels;
  /** The modes before the last step, if it had switches: it may have ended inside a guard. */
  private modesBefore: Float64Array | undefined;
  private time = 0;

  /** A scheme that stops at switches asks for `pulses` alone. */
  constructor(
    private readonly live: Kernels,
    only?: 'pulses',
  ) {
    this.frozen = live.frozen;
    const watches = watchesFor(this.frozen);
    this.watches = only ? { pulses: watches?.pulses } : watches;
  }

  inspect(stepper: Stepper): void {
    const { switches, pulses } = this.watches ?? {};
    const [from, to] = [this.time, stepper.time];
    this.time = to;
    if (this.found.length > 0) return;
    const harmful = switches && this.findHarm(switches, stepper, from);
    if (harmful !== undefined)
      return this.warn(harmful, 'The equations switch here, and a fixed step loses its order at a switch.');
    if (!pulses) return;
    Object.assign(pulses.search, { from, to });
    if (pulses.find())
      this.warn(pulses.search.witness, 'An input changes much faster here than the step can follow.');
  }

  warnings(): Diagnostic[] {
    return this.found;
  }

  /** The time of the first switch after which the rates differ from what they would have been. */
  private findHarm(switches: SwitchWatch, stepper: Stepper, from: number): number | undefined {
    const findFrom = (time: number): boolean =>
      Object.assign(switches, { from: time, time: stepper.time }).find(stepper);
    const before = this.modesBefore;
    this.modesBefore = undefined;
    if (!findFrom(from)) return undefined;
    const earlierModes = (this.modesBefore = this.frozen.modes.slice());
    for (let count = 0, isAtSwitch = true; isAtSwitch; count++) {
      const { time } = switches;
      switches.settle(switches);
      isAtSwitch = findFrom(time);
      // Before the start there was nothing to depart from.
      if (time < HARMLESS * stepper.time) earlierModes.set(this.frozen.modes);
      const effects = [earlierModes, before ?? earlierModes].map((modes) =>
        this.effectOf(modes, stepper, time, switches.time),
      );
      if (count === MAX_PER_STEP || Math.min(...effects) > HARMLESS) return time;
    }
    return undefined;
  }

  /** How far other modes would move a variable over a stretch, relative to its size. */
  private effectOf(otherModes: Float64Array, stepper: Stepper, from: number, to: number): number {
    const { frozen } = this;
    const { size, start } = frozen.system;
    const state = new Float64Array(size);
    stepper.interpolate((from + to) / 2, state);
    const [other, own] = [otherModes, frozen.modes.slice()].map((modes) => {
      frozen.modes.set(modes);
      frozen.state.set([...state, start + (from + to) / 2]);
      frozen.allRates();
      return frozen.rates.slice();
    });
    return state.reduce(
      (most, value, i) => Math.max(most, Math.abs(((own[i] - other[i]) * (to - from)) / value) || 0),
      0,
    );
  }

  private warn(time: number, cause: string): void {
    const remedy = 'Use auto or radau, which stop at every switch and pulse.';
    this.found.push({ kind: 'discontinuity', time: this.live.system.start + time, cause, remedy });
  }
}
