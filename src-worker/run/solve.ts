import { Kernels } from '../compile/kernels.js';
import { Workspace } from '../compile/workspace.js';
import { prepareMethod } from '../solvers/methods.js';
import type { Method } from '../solvers/stepper.js';
import { Pass } from './pass.js';
import { Recorder } from './recorder.js';
import type { Diagnostic, RunHooks, RunResult, RunSpec } from './types.js';
import { validateRun } from './validate.js';

/** A solve this long has warmed up by itself, so it is timed as it was recorded. */
const LONG_SECONDS = 1;
/** Shorter ones are repeated for at least this long, and then while they still get faster, up to the limit. */
const [WARM_UP_SECONDS, WARM_UP_LIMIT_SECONDS] = [0.08, 0.6];
const STILL_FASTER = 0.97;

/** Solves one problem with one scheme. Bad input throws an `InputError`; a numerical failure is a result. */
export function solve(spec: RunSpec, hooks: RunHooks = {}): RunResult {
  const { system, scheme, settings, samples } = validateRun(spec);
  const { repeat = 1 } = spec;
  const hooksOfPass = (index: number): RunHooks => ({
    isCancelled: hooks.isCancelled,
    onProgress: (share) => hooks.onProgress?.(Math.min(1, (index + share) / Math.max(1, repeat))),
  });
  return Workspace.lend((workspace) => {
    const kernels = new Kernels(system, workspace);
    const method = prepareMethod(kernels, scheme, settings);
    const recorder = new Recorder(kernels, samples);
    const recorded = new Pass(kernels, method, hooksOfPass(0), (stepper) => {
      stepper.inspect?.();
      recorder.record(stepper);
    });
    const { status, failure, stepper } = recorded;
    const fastest =
      status === 'ok' && repeat > 0 ? fastestPass(kernels, method, recorded, repeat, hooksOfPass) : recorded;
    const aboutModel = system.warnings.map((cause): Diagnostic => ({ kind: 'model', cause, remedy: '' }));
    const found = status === 'ok' ? (stepper.warnings?.() ?? []) : [];
    return {
      status,
      scheme: scheme.name,
      settings: method.settings,
      parameters: Object.fromEntries(system.parameters),
      tStart: system.start,
      tEnd: system.end,
      slow: system.names.slice(0, system.slowCount || system.size),
      final: status === 'ok' ? recorder.final() : {},
      cost: fastest.cost,
      layerEnd: stepper.layerEnd,
      warnings: [...aboutModel, ...method.warnings, ...found, ...recorder.warnings()],
      failure,
      series: recorder.series(fastest.costOverTime()),
    };
  });
}

/** Solves again with nothing recorded until the JIT compiler has settled, so that a thread's past does not show. */
function fastestPass(
  kernels: Kernels,
  method: Method,
  recorded: Pass,
  repeat: number,
  hooksOfPass: (index: number) => RunHooks,
): Pass {
  const isLong = recorded.cost.seconds > LONG_SECONDS;
  let fastest = isLong ? recorded : undefined;
  let [spent, improvedAt] = [0, 0];
  const isWarm = (): boolean =>
    isLong || spent > WARM_UP_LIMIT_SECONDS || spent > improvedAt + WARM_UP_SECONDS;
  for (let passes = isLong ? 1 : 0; passes < repeat || !isWarm(); passes++) {
    const began = performance.now();
    const pass = new Pass(kernels, method, hooksOfPass(passes + (isLong ? 0 : 1)));
    if (pass.status !== 'ok') break;
    spent += (performance.now() - began) / 1000;
    const best = fastest?.cost.seconds ?? Infinity;
    if (pass.cost.seconds < STILL_FASTER * best) improvedAt = spent;
    if (pass.cost.seconds < best) fastest = pass;
  }
  return fastest ?? recorded;
}
