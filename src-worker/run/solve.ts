import type { Diagnostic, RunHooks, RunResult, RunSpec } from '../base/types.js';
import { withKernels } from '../compile/model-cache.js';
import { measuredSlots } from '../system/system.js';
import { bestAttempt } from './attempts.js';
import { Pass, type Budget, type PassHooks } from './pass.js';
import { Recorder } from './recorder.js';
import { sampleTimes } from './sample-times.js';
import { prepareMethod } from './schemes.js';
import { validateChoice, validateOn } from './validate.js';
import { ENGINE_VERSION } from './version.js';

/** Solves the same problem again with nothing recorded, which takes the same steps. */
export type BareSolve = (hooks: RunHooks) => Pass;

/** Solves one problem once with one scheme. Bad input throws an `InputError`; a numerical failure is a result. */
export function solve(spec: RunSpec, hooks: RunHooks = {}, budget?: Budget): RunResult {
  return solveThen(spec, { ...hooks, budget }, (result) => result);
}

/** `finish` runs while the kernels still hold this problem. */
export function solveThen(
  spec: RunSpec,
  hooks: PassHooks,
  finish: (result: RunResult, solveBare: BareSolve) => RunResult,
): RunResult {
  const choice = validateChoice(spec);
  return withKernels(spec.problem, choice.scheme.name, (kernels) => {
    const { system, scheme, settings, stored, samples } = validateOn(kernels.system, spec.problem, choice);
    // Like a solve's, this clock stands still while kernels are compiled.
    const seconds = (): number => (performance.now() - kernels.building.milliseconds) / 1000;
    const began = seconds();
    const prepared = prepareMethod(kernels, scheme, settings);
    const pilotSeconds = Math.max(0, seconds() - began);
    const times = sampleTimes(kernels, samples, spec.problem.logTime);
    const { method, recorder, recorded } = bestAttempt(prepared, (method) => {
      const recorder = new Recorder(kernels, stored, times, spec.maxTracePoints);
      return {
        method,
        recorder,
        recorded: new Pass(kernels, method, hooks, recorder),
      };
    });
    const { status, failure } = recorded;
    const { stepper } = recorded.solve;
    const aboutModel = system.warnings.map((cause): Diagnostic => ({ kind: 'model', cause, remedy: '' }));
    const result: RunResult = {
      status,
      engine: ENGINE_VERSION,
      scheme: scheme.name,
      settings: method.settings,
      parameters: Object.fromEntries(system.parameters),
      tStart: system.start,
      tEnd: system.end,
      slow: measuredSlots(system).map((slot) => system.names[slot]),
      final: status === 'ok' ? recorder.final() : {},
      cost: recorded.cost,
      ...(prepared.hasPilot && { pilotSeconds }),
      ...recorded.solve.report?.(),
      ...(stepper.events && { events: stepper.events.count }),
      warnings: [...aboutModel, ...method.warnings, ...recorded.warnings, ...recorder.warnings()],
      failure,
      series: recorder.series(recorded.costOverTime()),
    };
    return finish(result, (bareHooks) => new Pass(kernels, method, bareHooks));
  });
}
