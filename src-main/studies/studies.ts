/** The experiments of Chen, Jin and Li (arXiv:2509.20108), with their settings and their claims. */
import type { ChoiceSettings, SchemeChoice } from '../../src-worker/analysis/choices.js';
import type { StudyClaim } from '../../src-worker/analysis/claim-types.js';
import { paperCostRatio } from '../../src-worker/analysis/proposal.js';
import { schemeLabel } from '../../src-worker/run/schemes.js';
import { EXAMPLES } from '../runs/examples.js';
import type { Example, Experiment } from '../runs/types.js';
import type { Study } from './types.js';

/** A quarter of an order, so that no slope can pass for a neighbouring order. */
const SLOPE_TOLERANCE = 0.25;
const METHOD: ChoiceSettings = { degree: 3, layerDt: 1e-4, derivative: 'forward', correct: 'field' };
/** Section 6.2 takes a step so small that only the modelling error is left. */
const SMALL_STEP: ChoiceSettings = { ...METHOD, dt: 1e-3, ratio: 4 };

const choose = (schemes: string[], settings: ChoiceSettings): SchemeChoice[] =>
  schemes.map((scheme) => ({ scheme, settings }));
const label = ({ scheme }: SchemeChoice): string => schemeLabel(scheme);
const around = (slope: number): Pick<StudyClaim, 'atLeast' | 'atMost'> => ({
  atLeast: slope - SLOPE_TOLERANCE,
  atMost: slope + SLOPE_TOLERANCE,
});

function experimentOn(name: string, rest: Omit<Experiment, 'model'>): Pick<Study, 'name' | 'experiment'> {
  const { model } = EXAMPLES.find((example) => example.name === name) as Example;
  return { name, experiment: { model, study: name, ...rest } };
}

const hasOrder = (of: SchemeChoice, order: number, note = ''): StudyClaim => ({
  text: `${label(of)} has order ${order} in ε${note}`,
  of,
  quantity: { kind: 'order', parameter: 'eps' },
  ...around(order),
});

const growsLinearly = (of: SchemeChoice): StudyClaim => ({
  text: `The relative error of ${label(of)} grows linearly with time (exponent)`,
  of,
  quantity: { kind: 'growth' },
  ...around(1),
});

function drift(): Study {
  const schemes = choose(['hmm0', 'hmm1', 'hmm2'], { ...METHOD, dt: 0.01, eta: 1e-5, micro: 'newton' });
  const [classical, first, second] = schemes;
  const quantity = { kind: 'relative-error' } as const;
  return {
    ...experimentOn('drift', { schemes }),
    title: 'Phase and amplitude drift',
    description: 'Over a long time the classical reduction drifts away, and higher orders stay on course.',
    claims: [
      { text: 'HMM₀ drifts far from the solution (relative error)', of: classical, quantity, atLeast: 0.5 },
      { text: 'HMM₁ deviates visibly (relative error)', of: first, quantity, atLeast: 0.05, atMost: 0.5 },
      { text: 'HMM₂ stays close (relative error)', of: second, quantity, atMost: 0.05 },
      ...[first, second].map(growsLinearly),
    ],
    figures: [
      { kind: 'trajectory', variable: 'x1' },
      { kind: 'phase-plane', x: 'x1', y: 'x2' },
    ],
  };
}

function chua(): Study {
  const ratio = 5;
  const settings: ChoiceSettings = {
    ...METHOD,
    dt: 0.02,
    ratio,
    eta: 1e-4,
    micro: 'euler',
    microStep: 0.1,
    microSteps: 10,
  };
  const direct = choose(['hmm0', 'hmm1', 'hmm2'], settings);
  const twoGrid = choose(['hmm0+1', 'hmm1+1', 'hmm2+1'], settings);
  const formula = paperCostRatio([ratio]);
  return {
    ...experimentOn('chua', { schemes: direct.flatMap((choice, k) => [choice, twoGrid[k]]) }),
    title: 'Chua circuit: cost and accuracy',
    description: 'A coarse grid gives the accuracy of the next order at nearly the cost of this one.',
    claims: [
      ...[0, 1].map((k): StudyClaim => ({
        text: `${label(twoGrid[k])} is as accurate as ${label(direct[k + 1])} (ratio of errors)`,
        of: twoGrid[k],
        quantity: { kind: 'error-ratio', over: direct[k + 1] },
        atLeast: 0.8,
        atMost: 1.25,
      })),
      ...twoGrid.map((of, k): StudyClaim => ({
        text: `${label(of)} costs about ${formula} times ${label(direct[k])} (micro-solves)`,
        of,
        quantity: { kind: 'cost-ratio', over: direct[k] },
        atLeast: 1,
        atMost: 1.1 * formula,
      })),
      ...[0, 1].map((k): StudyClaim => ({
        text: `${label(direct[k + 1])} costs about twice ${label(direct[k])}, or more (micro-solves)`,
        of: direct[k + 1],
        quantity: { kind: 'cost-ratio', over: direct[k] },
        atLeast: 1.8,
      })),
    ],
    figures: [{ kind: 'cost' }, { kind: 'error' }],
  };
}

function linear(): Study {
  const schemes = choose(['hmm0+1', 'hmm1+1', 'hmm2+1'], {
    ...SMALL_STEP,
    eta: 5e-6,
    micro: 'euler',
    microStep: 1,
    microSteps: 10,
  });
  return {
    ...experimentOn('linear', { schemes, sweeps: [{ name: 'eps', values: '0.04,0.02,0.01,0.005' }] }),
    title: 'Linear model: a span of 1/ε',
    description: 'The error grows linearly with time, so a span of 1/ε costs one order.',
    claims: [...schemes.map((of, k) => hasOrder(of, k + 1, ' at t = 1/ε')), ...schemes.map(growsLinearly)],
    figures: [{ kind: 'sweep' }],
  };
}

function lorenz96(): Study {
  const schemes = choose(['hmm0', 'hmm0+1', 'hmm0+2'], {
    ...SMALL_STEP,
    eta: 1e-6,
    micro: 'euler',
    microStep: 0.5,
    microSteps: 20,
  });
  return {
    ...experimentOn('lorenz96', { schemes, sweeps: [{ name: 'eps', values: '0.04,0.02,0.01' }] }),
    title: 'Lorenz-96: an order for each grid',
    description: 'On 396 variables, each coarse grid adds one order to the classical reduction.',
    claims: schemes.map((of, levels) => hasOrder(of, levels + 1)),
    figures: [{ kind: 'sweep' }],
  };
}

function robertson(): Study {
  const schemes = choose(['hmm0+1', 'hmm1+1'], { ...SMALL_STEP, eta: 1e-5, micro: 'exact' });
  return {
    ...experimentOn('robertson', { schemes, sweeps: [{ name: 'eps', values: '0.02,0.01,0.005' }] }),
    title: "Robertson's reaction: a damped flow",
    description: 'Where the slow flow is damped, the full order K+L+1 lasts over a long time.',
    claims: schemes.map((of, k) => hasOrder(of, k + 2)),
    figures: [{ kind: 'sweep' }],
  };
}

function enzyme(): Study {
  const orders = [2, 3, 3];
  const [field, manifold] = (['field', 'manifold'] as const).map((correct) =>
    choose(['hmm0+1', 'hmm1+1', 'hmm0+2'], { ...SMALL_STEP, eta: 5e-6, micro: 'exact', correct }),
  );
  return {
    ...experimentOn('enzyme', {
      schemes: [...field, ...manifold],
      sweeps: [{ name: 'eps', values: '0.04,0.02,0.01' }],
    }),
    title: 'Enzyme kinetics: two corrections',
    description: 'The order is K+L+1, whether the vector field or the manifold is corrected.',
    claims: [
      ...field.map((of, i) => hasOrder(of, orders[i], ', correcting the field')),
      ...manifold.map((of, i) => hasOrder(of, orders[i], ', correcting the manifold')),
      ...manifold.map((of, i): StudyClaim => ({
        text: `Both corrections of ${label(of)} agree (distance over error)`,
        of,
        quantity: { kind: 'distance', over: field[i] },
        atMost: 0.1,
      })),
    ],
    figures: [{ kind: 'sweep' }],
  };
}

export const STUDIES: Study[] = [drift(), chua(), linear(), lorenz96(), robertson(), enzyme()];
