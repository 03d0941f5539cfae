import type { Experiment } from '../../src-main/runs/types.js';

/** A multigrid scheme between the two direct ones that it combines, and the full system. */
const FIRST_SCHEMES = ['hmm0', 'hmm0+1', 'hmm1', 'radau'];

export function newExperiment(model: string): Experiment {
  return { model, schemes: FIRST_SCHEMES.map((scheme) => ({ scheme })) };
}
