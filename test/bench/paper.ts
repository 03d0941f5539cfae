/** The paper's schemes at the paper's settings, against the same schemes written in C for one model. */
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { projectRoot } from '../../build/paths.js';
import type { Study } from '../../src-main/studies/types.js';
import { formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import type { RunResult, SchemeSettings } from '../../src-worker/base/types.js';
import { run, solutionOf } from './engine.js';
import { compiled } from './programs.js';
import { atMost, formatRatio, type Report } from './report.js';
import { distance, type Solution } from './solver.js';

const MODELS = [
  { name: 'chua', title: 'Chua', tEnd: 100 },
  { name: 'lorenz96', title: 'Lorenz-96', tEnd: 10 },
];
/** Each with the base order of its version in C. */
const SCHEMES = [['hmm0'], ['hmm0+1', 0], ['hmm1+1', 1]] as const;
/** The runs take turns, so that a busy spell of the machine does not fall on one of them alone. */
const ROUNDS = 5;
const [C_BUDGET, C_CAP] = [1, 10];
/** Far below the error of either scheme, so that only the same computation agrees this well. */
const AGREEMENT = 1e-9;

async function solveInC(model: string, base: number, result: RunResult): Promise<Solution> {
  const { dt, ratio, degree, eta, microStep, microSteps, layerDt } = result.settings;
  const constants = {
    BASE: base,
    DT: dt,
    RATIO: ratio,
    DEGREE: degree,
    ETA: eta,
    MICRO_STEP: microStep,
    MICRO_STEPS: microSteps,
    LAYER_DT: layerDt,
    LAYER_END: result.layerEnd,
  };
  const flags = Object.entries(constants).map(([name, value]) => `-D${name}=${value}`);
  const session = compiled(
    'two-grid.c',
    { model, eps: result.parameters.eps, tEnd: result.tEnd },
    flags,
    C_CAP,
  );
  const solution = await session.solve(0, C_BUDGET);
  session.close?.();
  if (typeof solution === 'string') throw new Error(`hmm${base}+1 in C on ${model}: ${solution}`);
  return solution;
}

/** Our best time for each scheme, that of C, and the distance of their answers. */
async function race({ model, schemes }: Study['experiment'], name: string, tEnd: number, withC: boolean) {
  const times = SCHEMES.map(([scheme, base]) => ({
    scheme,
    base,
    ours: Infinity,
    inC: Infinity,
    apart: NaN,
  }));
  const settings = schemes[0].settings as SchemeSettings;
  for (let round = 0; round < ROUNDS; round++) {
    for (const time of times) {
      const { scheme, base } = time;
      const result = await run({ problem: { model, tEnd }, scheme, settings });
      if (typeof result === 'string') throw new Error(`${scheme} on ${name}: ${result}`);
      time.ours = Math.min(time.ours, result.cost.seconds);
      if (base === undefined || !withC) continue;
      const inC = await solveInC(name, base, result);
      time.inC = Math.min(time.inC, inC.seconds);
      time.apart = distance(solutionOf(result).slow, inC.slow);
      if (!(time.apart <= AGREEMENT))
        throw new Error(`${scheme} on ${name}: the answer in C differs by ${time.apart}.`);
    }
  }
  return times;
}

export async function paper(withC: boolean): Promise<Report> {
  // The studies bundle their models, which takes Vite.
  const { module } = await runnerImport<{ STUDIES: Study[] }>(
    join(projectRoot, 'src-main/studies/studies.ts'),
  );
  const rows = [['Run', 'Time', 'In C', 'Over C', 'Distance of the answers']];
  const checks = [];
  for (const { name, title, tEnd } of MODELS) {
    const { experiment } = module.STUDIES.find((study) => study.name === name) as Study;
    const times = await race(experiment, name, tEnd, withC);
    for (const { scheme, ours, inC, apart } of times) {
      const what = `${title}, ${scheme}`;
      if (inC === Infinity) {
        rows.push([what, formatSeconds(ours), NO_VALUE, NO_VALUE, NO_VALUE]);
        continue;
      }
      rows.push([what, ...[ours, inC].map(formatSeconds), formatRatio(ours / inC), apart.toExponential(0)]);
      checks.push(atMost(`${what} over C`, ours / inC, 1.5));
    }
    checks.push(atMost(`${title}, hmm0+1 over hmm0`, times[1].ours / times[0].ours, 1.25));
  }
  return { name: 'paper', title: "The paper's schemes against C", rows, checks };
}
