import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import type { Breakdown, Stepper } from '../solvers/core/stepper.js';
import type { LayeredRun } from '../solvers/manifold/layered-run.js';
import type { System } from '../system/system.js';
import type { Monitor } from './monitor.js';

/** Watches the layers through the monitor of their stepper, and warns if they take over half the run. */
export class LayerMonitor implements Monitor {
  private time = 0;
  /** The time spent in layers that switches have opened. */
  private afterSwitches = 0;

  /** `layerDt` is the layer's step, if the user has fixed it. */
  constructor(
    private readonly system: System,
    private readonly run: LayeredRun,
    private readonly ofStepper: Monitor,
    private readonly layerDt?: number,
  ) {}

  inspect(stepper: Stepper): void {
    const { isInLayer, layerEnd } = this.run;
    if (isInLayer && layerEnd !== undefined) this.afterSwitches += stepper.time - this.time;
    this.time = stepper.time;
    if (isInLayer) this.ofStepper.inspect?.(stepper);
  }

  explain(breakdown: Breakdown): Diagnostic | undefined {
    const found =
      this.run.isInLayer && !this.run.failedStep ? this.ofStepper.explain?.(breakdown) : undefined;
    return found && this.blameStep(found);
  }

  warnings(hasFinished: boolean): Diagnostic[] {
    if (!hasFinished) return [];
    const { start, end } = this.system;
    const { layerEnd } = this.run;
    const warnings = (this.ofStepper.warnings?.(true) ?? []).map((warning) => this.blameStep(warning));
    const share = ((layerEnd ?? end) - start) / (end - start);
    const total = share + this.afterSwitches / (end - start);
    if (total <= 0.5) return warnings;
    if (share <= 0.5) {
      return warnings.concat({
        kind: 'layer',
        cause: `The fast variables have little time to settle between the switches, so ${Math.round(100 * total)} % of the run solved the full system.`,
        remedy: 'A reduction gains little here: use auto or a full-system scheme.',
      });
    }
    return warnings.concat({
      kind: 'separation',
      time: layerEnd ?? end,
      cause: `The fast variables ${layerEnd === undefined ? 'have not' : 'have only now'} settled on a slow manifold, so ${Math.round(100 * share)} % of the run solved the full system.`,
      remedy:
        'The scales are not separated over this time span: run for longer, choose other fast variables, or use a full-system scheme.',
    });
  }

  private blameStep(diagnostic: Diagnostic): Diagnostic {
    if (this.layerDt === undefined || diagnostic.kind === 'model') return diagnostic;
    return {
      kind: 'layer',
      time: diagnostic.time,
      cause: `The step Δt_c = ${formatNumber(this.layerDt)} is unstable or too long in the initial layer.`,
      remedy: 'Leave the layer step unset: the automatic one is stable at any ε.',
    };
  }
}
