// For a long search: MGT_MODELS=2000 MGT_SEED=1000 npm run test:unit -- generated
import { expect, test } from 'vitest';
import { trial } from './trial.js';

const COUNT = Number(process.env.MGT_MODELS ?? 60);
const FIRST_SEED = Number(process.env.MGT_SEED ?? 0);

test(
  'on random stiff models, a scheme with a tolerance is accurate or says that it is not, and seldom has to',
  () => {
    const trials = Array.from({ length: COUNT }, (_, index) => trial(FIRST_SEED + index));
    const runs = trials.flatMap(({ seed, tol, runs }) => runs.map((run) => ({ seed, tol, ...run })));
    const having = (...outcomes) => runs.filter(({ outcome }) => outcomes.includes(outcome));
    if (process.env.MGT_MODELS) {
      console.log(having('warned', 'failed'));
      console.log(
        ['right', 'warned', 'failed', 'wrong']
          .map((outcome) => `${having(outcome).length} ${outcome}`)
          .join(', '),
      );
    }
    expect(having('wrong')).toEqual([]);
    expect(having('warned', 'failed').length).toBeLessThanOrEqual(0.02 * runs.length);
    expect(trials.filter(({ runs }) => runs.length === 0).length).toBeLessThanOrEqual(0.02 * COUNT);
  },
  5000 * COUNT,
);
