/** The problems of the work-precision benchmark, and what `auto` is to reach on each. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../build/paths.js';

export interface Instance {
  model: string;
  eps: number;
  tEnd: number;
}

/** `auto` is at least `speedUp` times as fast as a peer (by default, the fastest), or takes under `seconds`. */
export type Target = { speedUp: number; peer?: string } | { seconds: number };

export interface Case extends Instance {
  name: string;
  title: string;
  text: string;
  /** The slow variables at the end time. */
  exact: number[];
  targets: Target[];
}

const read = (...path: string[]) => readFileSync(join(projectRoot, ...path), 'utf8');
export const modelText = (model: string) =>
  read(model === 'vdpol' ? 'test/bench/models' : 'examples', `${model}.mgt`);

const REFERENCES = ['long-runs', 'paper', 'bari'].flatMap(
  (file) => JSON.parse(read('test/reference', `${file}.json`)) as (Instance & { slow: number[] })[],
);

function caseOf(title: string, model: string, eps: number, tEnd: number, targets: Target[]): Case {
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
    targets,
  };
}

const WELL_SEPARATED: Target[] = [{ speedUp: 2 }, { speedUp: 10, peer: 'CVODE' }];

export const CASES = [
  caseOf('Chua', 'chua', 0.002, 500, WELL_SEPARATED),
  caseOf('Linear', 'linear', 0.001, 1000, WELL_SEPARATED),
  caseOf('Lorenz-96', 'lorenz96', 0.001, 100, [{ speedUp: 3 }]),
  caseOf('Chua', 'chua', 0.02, 500, [{ speedUp: 0.5 }]),
  caseOf('Lorenz-96', 'lorenz96', 0.02, 100, [{ speedUp: 0.5 }]),
  caseOf('Robertson', 'robertson', 0.001, 500, [{ seconds: 1e-3 }]),
  caseOf('Enzyme', 'enzyme', 0.001, 20, [{ seconds: 1e-3 }]),
  caseOf('VDPOL', 'vdpol', 1e-6, 2, [{ speedUp: 1, peer: 'CVODE' }]),
];
