/** The problems of the work-precision benchmark, and what our schemes are to reach on each. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../build/paths.js';

export interface Instance {
  model: string;
  eps: number;
  tEnd: number;
}

/** A scheme is at least `speedUp` times as fast as the best of its rivals (by default, all peers), or takes under `seconds`. */
export type Target = { scheme: string } & ({ speedUp: number; rivals?: string[] } | { seconds: number });

export interface Case extends Instance {
  name: string;
  title: string;
  text: string;
  /** The slow variables at the end time. */
  exact: number[];
  targets: Target[];
}

const read = (...path: string[]) => readFileSync(join(projectRoot, ...path), 'utf8');
export function modelText(model: string): string {
  const own = `test/bench/models/${model}.mgt`;
  return read(existsSync(join(projectRoot, own)) ? own : `examples/${model}.mgt`);
}

const REFERENCES = ['long-runs', 'paper', 'bari', 'two-codes'].flatMap(
  (file) => JSON.parse(read('test/reference', `${file}.json`)) as (Instance & { slow: number[] })[],
);

/** `auto` takes at most 1.3 times as long as any other of our schemes. */
const NEAR_OUR_BEST: Target = {
  scheme: 'auto',
  speedUp: 1 / 1.3,
  rivals: ['mgt', 'mgtK+L', 'radau', 'rk8', 'imex'],
};

export function caseOf(title: string, model: string, eps: number, tEnd: number, targets: Target[]): Case {
  const reference = REFERENCES.find((row) => row.model === model && row.eps === eps && row.tEnd === tEnd);
  if (!reference) throw new Error(`There is no reference for ${model} at ε = ${eps}, T = ${tEnd}.`);
  const shown = eps < 1e-3 ? eps.toExponential() : eps;
  return {
    name: `${model}-${shown}`,
    title: `${title}, ε = ${shown}, T = ${tEnd}`,
    text: modelText(model),
    exact: reference.slow,
    model,
    eps,
    tEnd,
    targets: [...targets, NEAR_OUR_BEST],
  };
}

const faster = (scheme: string, speedUp: number, ...rivals: string[]): Target => ({
  scheme,
  speedUp,
  rivals: rivals.length > 0 ? rivals : undefined,
});

const LONG_RUN = [
  faster('auto', 2),
  faster('auto', 10, 'CVODE'),
  faster('mgt', 1, 'radau'),
  faster('mgt', 5, 'CVODE'),
];
const LARGE = [faster('mgt', 2, 'radau', 'imex', 'CVODE')];
const INSTANT = [{ scheme: 'auto', seconds: 1e-3 }];

export const CASES = [
  caseOf('Chua', 'chua', 0.002, 500, LONG_RUN),
  caseOf('Linear', 'linear', 0.001, 1000, LONG_RUN),
  caseOf('Lorenz-96', 'lorenz96', 0.001, 100, [
    faster('auto', 3),
    faster('mgt', 5, 'radau'),
    faster('mgt', 5, 'CVODE'),
  ]),
  caseOf('Lorenz-96 with forcing by j', 'lorenz96-forced', 0.001, 100, LARGE),
  caseOf('Jin-Xin', 'jin-xin', 1e-5, 1, LARGE),
  caseOf('Chain of 100 enzymes', 'enzyme-chain', 1e-4, 100, LARGE),
  caseOf('Chua', 'chua', 0.02, 500, [faster('auto', 0.5)]),
  caseOf('Lorenz-96', 'lorenz96', 0.02, 100, [faster('auto', 0.5)]),
  caseOf('Robertson', 'robertson', 0.001, 500, INSTANT),
  caseOf('Enzyme', 'enzyme', 0.001, 20, INSTANT),
  caseOf('VDPOL', 'vdpol', 1e-6, 2, [faster('auto', 1, 'CVODE')]),
];
