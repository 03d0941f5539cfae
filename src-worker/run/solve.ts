import type { Diagnostic, RunHooks, RunResult, RunSpec } from '../base/types.js';
import { withKernels } from '../compile/model-cache.js';
import { bestAttempt } from './attempts.js';
import { Pass, type Budget, type PassHooks } from './pass.js';
import { Recorder } from './recorder.js';
import { sampleTimes } from './sample-times.js';
import { prepareMethod } from './schemes.js';
import { settledTiming } from './timing.js';
import { validateChoice, validateOn } from './validate.js';
import { ENGINE_VERSION } from './version.js';

/** Solves one problem with one scheme. Bad input throws an `InputError`; a numerical failure is a result. */
export function solve(spec: RunSpec, hooks: RunHooks = {}, budget?: Budget): RunResult {
  const choice = validateChoice(spec);
  const { repeat = 1 } = spec;
  const hooksOfPass = (index: number): PassHooks => ({
    budget,
    isCancelled: hooks.isCancelled,
    onProgress: (share) => hooks.onProgress?.(Math.min(1, (index + share) / Math.max(1, repeat))),
  });
  return withKernels(spec.problem, choice.scheme.name, (kernels) => {
    const { system, scheme, settings, stored, samples } = validateOn(kernels.system, spec.problem, choice);
    const prepared = prepareMethod(kernels, scheme, settings);
    const times = sampleTimes(kernels, samples, spec.problem.logTime);
    const { method, recorder, recorded } = bestAttempt(prepared, (method) => {
      const recorder = new Recorder(kernels, stored, times, spec.maxTracePoints);
      return {
        method,
        recorder,
        recorded: new Pass(kernels, method, hooksOfPass(0), (stepper) => recorder.record(stepper)),
      };
    });
    const { status, failure } = recorded;
    const { cost, isNoisy } = settledTiming(
      recorded,
      repeat,
      (index) => new Pass(kernels, method, hooksOfPass(index)),
    );
    const aboutModel = system.warnings.map((cause): Diagnostic => ({ kind: 'model', cause, remedy: '' }));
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
      ...recorded.solve.report?.(),
      warnings: [...aboutModel, ...method.warnings, ...recorded.warnings, ...recorder.warnings()],
      failure,
      series: recorder.series(cost),
    };
  });
}
