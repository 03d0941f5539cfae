import type { Kernels } from '../../compile/kernels.js';
import { irregularVector } from '../../linalg/vectors.js';
import type { Position } from '../core/stepper.js';
import type { SwitchWatch } from './switch-watch.js';

/** Output between steps may be off by this many tolerances, and a stiff variable then falls back by as much. */
const ERROR_MARGIN = 10;
/** The error of a scheme without a tolerance: enough that a swing which it passes is followed by one that can be seen. */
const ROUND_OFF = 1e-11;
/** An argument is reset if an event takes it this many times further from zero than the crossing left it. */
const RESET = 100;

/** Takes the modes across a switch for the sake of events, which must not count one crossing twice. */
export class Crossings {
  /** How far each argument has been from zero since it last crossed it. */
  private readonly excursions: Float64Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;
  /** The arguments where the modes were last set. */
  private readonly settled: Float64Array;
  private readonly signs: Float64Array;
  private time = NaN;

  constructor(
    private readonly kernels: Kernels,
    private readonly switches: SwitchWatch,
  ) {
    [this.before, this.after, this.settled] = [0, 1, 2].map(() => kernels.modes.slice());
    this.excursions = switches.excursions = kernels.modes.map(() => Infinity);
    this.signs = irregularVector(kernels.system.size).map(Math.sign);
  }

  /**
   * Calls `look` with the modes of the very instant, at which the arguments that cross are 0 and `a == b` holds, and
   * then with those that follow. It is told whether any of them had been further from zero than the solver's error.
   */
  cross(here: Position, weights: Float64Array | undefined, look: (isResolved: boolean) => void): void {
    const { switches, before, after, settled, excursions } = this;
    const { modes } = this.kernels;
    before.set(modes);
    this.settle(here);
    after.set(modes);
    const crossed = [...modes.keys()].filter((i) => before[i] !== after[i]);
    const errors = this.errorsAt(here, weights);
    const isResolved = crossed.some((i) => !switches.isSmoothStep[i] || !(excursions[i] < errors[i]));
    for (const i of crossed) {
      excursions[i] = Math.abs(settled[i]);
      if (switches.isSmoothStep[i]) modes[i] = 1;
    }
    look(isResolved);
    modes.set(after);
    look(isResolved);
  }

  /** Sets the modes at a position that no crossing has led to. An argument that an event has moved away from zero starts afresh. */
  jumpTo(here: Position): void {
    const { before, settled, excursions } = this;
    const isSameInstant = here.time === this.time;
    before.set(settled);
    this.settle(here);
    for (let i = 0; isSameInstant && i < settled.length; i++)
      if (Math.abs(settled[i]) > Math.abs(before[i])) excursions[i] = Infinity;
  }

  /** Whether the last jump has put an argument back from its zero, and not just turned it round as a bounce does. */
  get hasReset(): boolean {
    return this.settled.some((value, i) => Math.abs(value) > RESET * Math.abs(this.before[i]));
  }

  private settle(here: Position): void {
    this.switches.settle(here);
    this.settled.set(this.switches.values);
    this.time = here.time;
  }

  private errorsAt({ time, state }: Position, weights?: Float64Array): Float64Array {
    const errorOf = (i: number): number => (weights ? 1 / weights[i] : ROUND_OFF * Math.abs(state[i]));
    const moved = state.map((value, i) => value + ERROR_MARGIN * this.signs[i] * errorOf(i));
    return this.switches.read({ time, state: moved }).map((value, i) => Math.abs(value - this.settled[i]));
  }
}
