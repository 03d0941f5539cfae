import { NEW_RANKING } from './error-measure.js';

/** The comparison that a newcomer sees first, in the window and in the terminal. */
export const SHOWCASE = {
  name: 'lorenz96',
  title: 'Scales a thousand apart',
  description: 'Multigrid in time against solvers of the full system, on the 396 equations of Lorenz-96.',
  setUp: {
    parameters: { eps: 0.001 },
    tEnd: 20,
    schemes: ['mgt', 'auto', 'radau'].map((scheme) => ({ scheme })),
    rankBy: NEW_RANKING,
    target: 1e-7,
  },
};
