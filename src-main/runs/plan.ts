import { InputError } from '../../src-worker/input-error.js';
import { parseScheme, relevantSettings } from '../../src-worker/model/scheme.js';
import type { RunSpec } from '../../src-worker/run/types.js';
import { validateRun } from '../../src-worker/run/validate.js';
import { referenceKey, runKey } from './keys.js';
import type { Experiment, PlannedRun } from './types.js';

/** The runs of an experiment, in the order of its schemes. Throws InputError if any of them is bad. */
export function planExperiment(experiment: Experiment): PlannedRun[] {
  const { model, parameters, fast, tEnd, samples, schemes, reference = true, repeat } = experiment;
  if (schemes.length === 0) throw new InputError('Choose at least one scheme to run.');
  const problem = { model, parameters, fast, tEnd, samples };
  const measuredBy = reference ? { referenceKey: referenceKey(problem) } : {};
  return schemes.map((choice, index) => {
    const scheme = parseScheme(choice.scheme).name;
    const spec: RunSpec = {
      problem,
      scheme,
      settings: relevantSettings(scheme, choice.settings ?? {}),
      repeat,
    };
    validateRun(spec);
    return { index, key: runKey(spec), spec, ...measuredBy };
  });
}
