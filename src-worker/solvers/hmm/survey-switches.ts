import type { Kernels } from '../../compile/kernels.js';
import { ErrorScale } from '../core/error-scale.js';
import { endsSolve, type Position, type Stepper } from '../core/stepper.js';
import type { SwitchWatch } from '../events/switch-watch.js';
import { watchesFor } from '../events/watches.js';
import { Radau } from '../full/radau.js';
import { Layer } from '../manifold/layer.js';
import { surveyBudget } from '../pilot.js';

/** A point with the model's time last, and Γ₀ there. */
type OnManifold = [point: Float64Array, root: Float64Array];

/** Takes a survey of the reduction past the switches of a frozen system. */
export class SurveySwitches {
  private readonly switches: SwitchWatch | undefined;
  /** Steps on the full system, for all layers together. */
  private stepsLeft: number;

  constructor(
    private readonly kernels: Kernels,
    private readonly tolerance: number,
    from: Position,
  ) {
    this.switches = watchesFor(kernels)?.switches;
    this.switches?.settle(from);
    this.stepsLeft = 3 * surveyBudget(kernels.system.size);
  }

  /** Whether there is a switch along the chord of a step. */
  find(from: OnManifold, to: OnManifold): boolean {
    if (!this.switches) return false;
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
    return Object.assign(this.switches, { from: first, time: last }).find(chord);
  }

  /** Moves to the end of the layer that a switch opens, by default the one just found. False if that is not reached. */
  cross([point, root]: OnManifold, at?: Position): boolean {
    const { kernels, tolerance } = this;
    const switches = this.switches as SwitchWatch;
    const { start, end, size } = kernels.system;
    const radau = new Radau(kernels, new ErrorScale(kernels, tolerance));
    const layer = new Layer(kernels, radau, tolerance);
    try {
      for (let opening: Position | undefined = at ?? switches; opening || !layer.isCrossed;) {
        if (opening) {
          switches.settle(opening);
          radau.restart(opening);
          layer.reopen();
        }
        if (this.stepsLeft-- <= 0 || radau.time >= end - start) return false;
        switches.from = radau.time;
        layer.step();
        switches.time = radau.time;
        opening = switches.find(radau) ? switches : undefined;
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
}
