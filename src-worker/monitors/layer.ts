import { formatNumber } from '../base/format.js';
import type { Diagnostic } from '../base/types.js';
import type { Breakdown, Stepper } from '../solvers/core/stepper.js';
import type { System } from '../system/system.js';
import type { Monitor } from './monitor.js';

/** A scheme that crosses an initial layer on the full system. */
interface Layered {
  /** Unset until the layer has ended. */
  readonly layerEnd: number | undefined;
}

/** Watches the initial layer through the monitor of its stepper, and warns of one that takes over half the run. */
export class LayerMonitor implements Monitor {
  /** `layerDt` is the layer's step, if the user has fixed it. */
  constructor(
    private readonly system: System,
    private readonly scheme: Layered,
    private readonly ofStepper: Monitor,
    private readonly layerDt?: number,
  ) {}

  inspect(stepper: Stepper): void {
    if (this.scheme.layerEnd === undefined) this.ofStepper.inspect?.(stepper);
  }

  explain(breakdown: Breakdown): Diagnostic | undefined {
    const found = this.scheme.layerEnd === undefined ? this.ofStepper.explain?.(breakdown) : undefined;
    return found && this.blameStep(found);
  }

  warnings(hasFinished: boolean): Diagnostic[] {
    if (!hasFinished) return [];
    const { start, end } = this.system;
    const { layerEnd } = this.scheme;
    const warnings = (this.ofStepper.warnings?.(true) ?? []).map((warning) => this.blameStep(warning));
    const share = ((layerEnd ?? end) - start) / (end - start);
    if (share <= 0.5) return warnings;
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
