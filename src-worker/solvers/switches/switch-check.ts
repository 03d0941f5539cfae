import { Kernels } from '../../compile/kernels.js';
import { freezeSwitches } from '../../model/switches.js';
import type { Diagnostic } from '../../run/types.js';
import type { Position, Stepper } from '../stepper.js';
import type { SwitchWatch } from './switch-watch.js';
import { watchesFor, type Watches } from './watches.js';

/** A switch this near an end of the span, as a share of the step, does no harm. */
const NEGLIGIBLE = 1e-9;
/** Nor does one that changes a step by less than this share of each variable, such as a guard against 0/0. */
const HARMLESS = 1e-8;
const MOST_PER_STEP = 100;

/** Warns a scheme with fixed steps of the first switch or pulse that it steps over. */
export class SwitchCheck {
  readonly warnings: Diagnostic[] = [];
  private readonly watches: Watches | undefined;
  private readonly frozen: Kernels;
  private time = 0;

  constructor(private readonly live: Kernels) {
    const system = freezeSwitches(live.system);
    this.frozen = system.frozen ? new Kernels(system, live.workspace) : live;
    this.watches = watchesFor(this.frozen);
  }

  inspect(stepper: Stepper): void {
    const { switches, pulses } = this.watches ?? {};
    const { start, end } = this.live.system;
    const [from, to] = [this.time, stepper.time];
    this.time = to;
    if (this.warnings.length > 0) return;
    for (let count = 0, reached = from; switches; count++) {
      Object.assign(switches, { from: reached, time: to });
      if (!switches.find(stepper)) break;
      reached = switches.time;
      const isInside = Math.min(reached, end - start - reached) > NEGLIGIBLE * (to - from);
      const effect = this.pass(switches, stepper) * (to - from);
      if ((isInside && !(effect <= HARMLESS)) || count === MOST_PER_STEP)
        return this.warn(reached, 'The equations switch here, and a fixed step loses its order at a switch.');
    }
    if (!pulses) return;
    Object.assign(pulses.search, { from, to });
    if (pulses.find())
      this.warn(pulses.search.witness, 'An input changes much faster here than the step can follow.');
  }

  /** Throws the switch that was found. Returns how much that changes a relative rate, there or at the end of the step. */
  private pass(switches: SwitchWatch, stepper: Stepper): number {
    const { frozen } = this;
    const end = { time: stepper.time, state: switches.state.slice() };
    stepper.interpolate(end.time, end.state);
    const ratesAt = ({ time, state }: Position): Float64Array => {
      frozen.state.set([...state, frozen.system.start + time]);
      frozen.allRates();
      return frozen.rates.slice();
    };
    const before = [switches, end].map(ratesAt);
    switches.settle(switches);
    const after = [switches, end].map(ratesAt);
    return end.state.reduce((most, value, i) => {
      const change = Math.abs(after[0][i] - before[0][i]) + Math.abs(after[1][i] - before[1][i]);
      return change === 0 ? most : Math.max(most, change / (Math.abs(value) + Math.abs(switches.state[i])));
    }, 0);
  }

  private warn(time: number, cause: string): void {
    const remedy = 'Use auto or radau, which stop at every switch and pulse.';
    this.warnings.push({ kind: 'discontinuity', time: this.live.system.start + time, cause, remedy });
  }
}
