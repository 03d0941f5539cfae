// `npx tsx test/bench/references.ts` computes test/reference/two-codes.json again: by GSL's rk8pd from the
// equations in C. Its `uncertainty` is the distance of our `radau`, which solves them from the model's text.
import { readFileSync, writeFileSync } from 'node:fs';
import { solve } from '../../src-worker/index.js';
import { modelText, type Instance } from './cases.js';
import { GOAL } from './ladder.js';
import { gslFlags } from './peers.js';
import { compiled } from './programs.js';
import { distance } from './solver.js';

const FILE = new URL('../reference/two-codes.json', import.meta.url);
const [TOLERANCE, CAP_SECONDS, AGREEMENT] = [1e-14, 120, GOAL / 1000];

const rows = [];
for (const { model, eps, tEnd } of JSON.parse(readFileSync(FILE, 'utf8')) as Instance[]) {
  const session = compiled('gsl.c', { model, eps, tEnd }, gslFlags('rk8pd'), CAP_SECONDS);
  const inC = await session.solve(TOLERANCE, 0);
  session.close?.();
  if (typeof inC === 'string') throw new Error(`rk8pd on ${model}: ${inC}`);
  const problem = { model: modelText(model), parameters: { eps }, tEnd, samples: 2 };
  const { slow, final } = solve(problem, { scheme: 'radau', tol: TOLERANCE });
  const apart = distance(
    inC.slow,
    slow.map((name) => final[name]),
  );
  if (!(apart <= AGREEMENT)) throw new Error(`The two solutions of ${model} differ by ${apart}.`);
  rows.push({ model, eps, tEnd, slow: inC.slow, uncertainty: Number(apart.toPrecision(1)) });
}
writeFileSync(FILE, `[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`);
