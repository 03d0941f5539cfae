import { perKernels, type Kernels } from '../../compile/kernels.js';
import { ConstraintWatch } from '../core/consistency.js';
import { EventWatch } from './event-watch.js';
import { forcingOf } from './forcing.js';
import { PulseWatch } from './pulse-watch.js';
import { SwitchWatch } from './switch-watch.js';

export interface Watches {
  switches?: SwitchWatch;
  pulses?: PulseWatch;
  events?: EventWatch;
  constraints?: ConstraintWatch;
}

const forcingIn = perKernels(({ system }) => forcingOf(system));

/** A watch on the switches that time alone throws, which can be found before a step is taken. Nothing if there are none. */
export function timedWatchFor(kernels: Kernels): SwitchWatch | undefined {
  const { frozen } = kernels.system;
  if (!frozen) return undefined;
  const { timedSwitches } = forcingIn(kernels);
  return timedSwitches.length > 0
    ? new SwitchWatch(kernels, frozen.switches, timedSwitches, 'timed')
    : undefined;
}

/** What a solver must look out for in a frozen system, with the modes set for its start. Nothing if it is smooth. */
export function watchesFor(kernels: Kernels): Watches | undefined {
  const { frozen, initial } = kernels.system;
  const { shapes, timedSwitches } = forcingIn(kernels);
  const switches = frozen?.count ? new SwitchWatch(kernels, frozen.switches, timedSwitches) : undefined;
  switches?.settle({ time: 0, state: initial });
  const pulses = shapes.length > 0 ? new PulseWatch(kernels, shapes) : undefined;
  const constraints = frozen && ConstraintWatch.of(kernels);
  const events =
    kernels.system.events.length > 0 ? new EventWatch(kernels, switches, constraints) : undefined;
  return switches || pulses || events ? { switches, pulses, events, constraints } : undefined;
}
