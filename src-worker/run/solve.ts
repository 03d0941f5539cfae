import type { Diagnostic, RunHooks, RunResult, RunSpec } from '../base/types.js';
import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import { GrowthCheck } from '../monitors/growth.js';
import { SwitchCheck } from '../monitors/switches.js';
import { bestAttempt } from './attempts.js';
import { isAdaptive, prepareMethod } from './methods.js';
import { Pass, type Budget, type PassHooks } from './pass.js';
import { Recorder } from './recorder.js';
import { sampleTimes } from './sample-times.js';
import { settledTiming } from './timing.js';
import { validateRun } from './validate.js';
import { ENGINE_VERSION } from './version.js';

/** Solves one problem with one scheme. Bad input throws an `InputError`; a numerical failure is a result. */
export function solve(spec: RunSpec, hooks: RunHooks = {}, budget?: Budget): RunResult {
  const { system, scheme, settings, stored, samples } = validateRun(spec);
  const { repeat = 1 } = spec;
  const hooksOfPass = (index: number): PassHooks => ({
    budget,
    isCancelled: hooks.isCancelled,
    onProgress: (share) => hooks.onProgress?.(Math.min(1, (index + share) / Math.max(1, repeat))),
  });
  return Workspace.lend((workspace) => {
    const live = new Kernels(system, workspace);
    const kernels = isAdaptive(scheme) ? live.frozen : live;
    const prepared = prepareMethod(kernels, scheme, settings);
    const times = sampleTimes(live, samples, spec.problem.logTime);
    const { method, recorder, check, recorded } = bestAttempt(prepared, (method) => {
      const recorder = new Recorder(kernels, stored, times, spec.maxTracePoints);
      const check = isAdaptive(scheme) ? new GrowthCheck(kernels) : new SwitchCheck(kernels);
      const recorded = new Pass(kernels, method, hooksOfPass(0), (stepper) => {
        check.inspect(stepper);
        stepper.inspect?.(stepper.time);
        recorder.record(stepper);
      });
      return { method, recorder, check, recorded };
    });
    const { status, failure, stepper } = recorded;
    const { cost, isNoisy } = settledTiming(
      recorded,
      repeat,
      (index) => new Pass(kernels, method, hooksOfPass(index)),
    );
    const aboutModel = system.warnings.map((cause): Diagnostic => ({ kind: 'model', cause, remedy: '' }));
    const found = status === 'ok' ? (stepper.warnings?.() ?? []) : [];
    return {
      status,
      engine: ENGINE_VERSION,
      scheme: scheme.name,
      settings: method.settings,
      parameters: Object.fromEntries(system.parameters),
      tStart: system.start,
      tEnd: system.end,
      slow: system.names.slice(0, system.slowCount || system.size),
      final: status === 'ok' ? recorder.final() : {},
      cost: { ...recorded.cost, seconds: cost.seconds[cost.seconds.length - 1] },
      ...(isNoisy && { noisyTime: true }),
      layerEnd: stepper.layerEnd,
      reduction: stepper.reduction?.(),
      warnings: [...aboutModel, ...method.warnings, ...check.warnings, ...found, ...recorder.warnings()],
      failure,
      series: recorder.series(cost),
    };
  });
}
