import type { Kernels } from '../../compile/kernels.js';
import { ErrorScale } from '../core/error-scale.js';
import { endsSolve, type Position, type Stepper } from '../core/stepper.js';
import type { Watches } from '../events/watches.js';
import { Radau } from '../full/radau.js';
import { Layer } from '../manifold/layer.js';
import { surveyBudget } from '../pilot.js';

/** A point with the model's time last, and Γ₀ there. */
type OnManifold = [point: Float64Array, root: Float64Array];

/** Where a layer opens: at a switch, or else at a time that an event has appointed. */
type Opening = Position & { isSwitch: boolean };

/** Takes a survey of the reduction past the switches and events of a frozen system. */
export class SurveySwitches {
  /** What `find` has found. */
  private found: Opening | undefined;
  /** Steps on the full system, for all layers together. */
  private stepsLeft: number;

  /** `watches` have seen the solution up to where the survey begins. */
  constructor(
    private readonly kernels: Kernels,
    private readonly tolerance: number,
    private readonly watches: Watches = {},
  ) {
    this.stepsLeft = 3 * surveyBudget(kernels.system.size);
  }

  /** Whether there is a switch or an event along the chord of a step. */
  find(from: OnManifold, to: OnManifold): boolean {
    const { start, size, slowCount } = this.kernels.system;
    const [first, last] = [from, to].map(([point]) => point[size] - start);
    const chord: Pick<Stepper, 'interpolate'> = {
      interpolate(time, state) {
        for (let i = 0; i < size; i++) {
          const part = i < slowCount ? 0 : 1;
          state[i] = from[part][i] + ((time - first) / (last - first)) * (to[part][i] - from[part][i]);
        }
      },
    };
    this.found = this.search(chord, first, last);
    return this.found !== undefined;
  }

  /** Moves to the end of the layer that a switch opens, by default the one just found. False if that is not reached. */
  cross([point, root]: OnManifold, at?: Position): boolean {
    const { kernels, tolerance } = this;
    const { switches, events } = this.watches;
    const { start, end, size } = kernels.system;
    const radau = new Radau(kernels, new ErrorScale(kernels, tolerance));
    const layer = new Layer(kernels, radau, tolerance);
    try {
      for (let opening = at ? { ...at, isSwitch: false } : this.found; opening || !layer.isCrossed;) {
        if (opening) {
          this.watches.constraints?.settle(opening);
          if (events) events.fire(opening, opening.isSwitch);
          else switches?.settle(opening);
          radau.restart(opening);
          layer.reopen();
        }
        if (this.stepsLeft-- <= 0 || radau.time >= end - start) return false;
        const from = radau.time;
        layer.step(Math.min(end - start, events?.agenda.nextTime ?? Infinity));
        opening = this.search(radau, from, radau.time);
      }
    } catch (error) {
      if (!endsSolve(error)) throw error;
      return false;
    }
    point.set(radau.state);
    point[size] = start + radau.time;
    root.set(layer.root);
    return true;
  }

  private search(path: Pick<Stepper, 'interpolate'>, from: number, to: number): Opening | undefined {
    const { switches, events } = this.watches;
    const appointed = Math.max(from, events?.agenda.nextTime ?? Infinity);
    const until = Math.min(to, appointed);
    const isSwitch = !!switches && until > from && Object.assign(switches, { from, time: until }).find(path);
    if (!isSwitch && appointed > to) return undefined;
    const time = isSwitch ? switches.time : appointed;
    const state = new Float64Array(this.kernels.system.size);
    path.interpolate(time, state);
    return { time, state, isSwitch };
  }
}
