import type { Diagnostic, RunHooks, RunResult, RunSpec } from '../base/types.js';
import type { Kernels } from '../compile/kernels.js';
import { withKernels } from '../compile/model-cache.js';
import { startConsistently } from '../solvers/core/consistency.js';
import { findSplit } from '../splits/unasked.js';
import { hasFastMotion } from '../system/system.js';
import { bestAttempt } from './attempts.js';
import { gridThrough, onlyAt } from './chosen-times.js';
import { Pass, type Budget, type PassHooks } from './pass.js';
import { Recorder } from './recorder.js';
import { Residuals } from './residuals.js';
import { sampleTimes } from './sample-times.js';
import { prepareMethod } from './schemes.js';
import { failingMethod } from './schemes/method.js';
import { validateChoice, validateOn, type Choice } from './validate.js';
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
  const { row } = choice.scheme;
  // Schemes with a tolerance compile in no order or setting, so those of one family share their kernels.
  const name = row.settings(choice.scheme, {}).includes('tol') ? row.name : choice.scheme.name;
  const run = (kernels: Kernels, search?: Search, budget = hooks.budget): RunResult =>
    solveOn(kernels, spec, choice, { ...hooks, budget }, search, finish);
  const outcome = withKernels(
    spec.problem,
    name,
    (kernels): RunResult | Search => {
      const { size, start, end } = kernels.system;
      if (!row.findsSplit || hasFastMotion(kernels.system)) return run(kernels);
      const began = unbuiltSeconds(kernels);
      if (row.findsSplit === 'if long') {
        let isLong = false;
        const result = run(kernels, undefined, (counts, time) => {
          isLong = counts.steps === stepsWorthASearch(size) && time < LONG_SHARE * (end - start);
          return !isLong && hooks.budget?.(counts, time) !== false;
        });
        if (!isLong) return result;
      }
      const found = findSplit(kernels, hooks, row.findsSplit === 'always');
      const search = { found, seconds: unbuiltSeconds(kernels) - began };
      return found ? search : run(kernels, search);
    },
    { withoutPools: !row.reduces && !row.needsFastVariables },
  );
  if ('status' in outcome) return outcome;
  return withKernels(spec.problem, name, (kernels) => run(kernels, outcome), { found: outcome.found });
}

/** The fast variables and reactions that a scheme has looked for, and the time that it took. */
interface Search {
  found: string[] | undefined;
  seconds: number;
}

/** A search takes about as long as this many steps. It pays if the run has then covered less than this share of its span. */
const stepsWorthASearch = (size: number): number => 1000 + 3 * size ** 2;
const LONG_SHARE = 0.3;

/** Like a solve's, this clock stands still while kernels are compiled. */
const unbuiltSeconds = ({ building }: Kernels): number => (performance.now() - building.milliseconds) / 1000;

function solveOn(
  kernels: Kernels,
  spec: RunSpec,
  choice: Choice,
  hooks: PassHooks,
  search: Search | undefined,
  finish: (result: RunResult, solveBare: BareSolve) => RunResult,
): RunResult {
  const { system, scheme, settings, stored, samples, chosenTimes } = validateOn(
    kernels.system,
    spec.problem,
    choice,
  );
  const began = unbuiltSeconds(kernels);
  const inconsistency = startConsistently(kernels);
  const prepared = inconsistency
    ? failingMethod(settings, inconsistency)
    : prepareMethod(kernels, scheme, settings, spec.staysReduced);
  const pilotSeconds = Math.max(0, unbuiltSeconds(kernels) - began + (search?.seconds ?? 0));
  const logTime = spec.problem.logTime && samples > 2;
  // Logarithmic samples follow a first step, which must be the reference's.
  const times = chosenTimes
    ? gridThrough(system, chosenTimes)
    : logTime && (system.pools.length > 0 || search?.found)
      ? withKernels(spec.problem, 'radau', (plain) => sampleTimes(plain, samples, true), {
          withoutPools: true,
        })
      : sampleTimes(kernels, samples, logTime);
  const { observations } = spec.problem;
  const { method, recorder, recorded } = bestAttempt(prepared, (method) => {
    const residuals = observations && new Residuals(system, observations);
    const recorder = new Recorder(
      kernels,
      stored,
      times,
      spec.maxTracePoints,
      method.settings.tol,
      residuals,
    );
    return {
      method,
      recorder,
      recorded: new Pass(kernels, method, hooks, recorder),
    };
  });
  const { status, failure } = recorded;
  const { stepper } = recorded.solve;
  const aboutModel = system.warnings.map((cause): Diagnostic => ({ kind: 'model', cause, remedy: '' }));
  const series = recorder.series(recorded.costOverTime());
  const result: RunResult = {
    status,
    engine: ENGINE_VERSION,
    scheme: scheme.name,
    settings: method.settings,
    parameters: Object.fromEntries(system.parameters),
    tStart: system.start,
    tEnd: system.end,
    slow: system.measured.map((slot) => system.names[slot]),
    final: status === 'ok' ? recorder.final() : {},
    cost: recorded.cost,
    ...((prepared.hasPilot || search) && { pilotSeconds }),
    ...recorded.solve.report?.(),
    ...(stepper.events && { events: stepper.events.count }),
    ...((system.measures.length > 0 || observations) && { measures: recorder.measures(status === 'ok') }),
    ...(recorder.residuals && spec.problem.samples !== 0 && { residuals: recorder.residuals.byName }),
    warnings: [
      ...aboutModel,
      ...method.warnings,
      ...recorded.warnings,
      ...recorder.warnings(status === 'ok'),
    ],
    failure,
    series: chosenTimes ? onlyAt(chosenTimes, series) : series,
  };
  if (result.reduction && search?.found) result.reduction.fast = search.found;
  return finish(result, (bareHooks) => new Pass(kernels, method, bareHooks));
}
