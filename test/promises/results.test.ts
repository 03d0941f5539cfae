// Stored results serve only the engine version that made them, so a changed result needs a new ENGINE_VERSION.
// After raising it, or adding a scheme or an example: MGT_PIN=1 npm run test:unit -- promises/results
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { solve } from '../../src-worker/index.js';
import { ENGINE_VERSION } from '../../src-worker/run/version.js';

const FILE = new URL('results.jsonl', import.meta.url);
const EXAMPLES = new URL('../../examples/', import.meta.url);
const SCHEMES = [
  ...['auto', 'radau', 'rk8', 'rk4', 'hmm0', 'hmm1', 'hmm0+1', 'hmm1+1', 'projective', 'mgt', 'mgt0+1'].map(
    (scheme) => ({
      scheme,
    }),
  ),
  { scheme: 'hmm0+1', micro: 'euler', correct: 'manifold' },
  { scheme: 'hmm2', derivative: 'taylor' },
  { scheme: 'imex' },
];
/** These name nothing as fast, which leaves the schemes that need no split. */
const UNSPLIT = ['pollu'];
const END_TIMES = { lorenz96: 1, chua: 20, oregonator: 1, 'van-der-pol': 0.5, robertson: 50 };

const [{ engine }, ...rows] = readFileSync(FILE, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const isPinning = Boolean(process.env.MGT_PIN);
const pins = new Map(isPinning && engine !== ENGINE_VERSION ? [] : rows);

afterAll(() => {
  if (isPinning)
    writeFileSync(
      FILE,
      [{ engine: ENGINE_VERSION }, ...pins].map((row) => `${JSON.stringify(row)}\n`).join(''),
    );
});

test.skipIf(isPinning)('the pinned results are those of this engine version', () =>
  expect(engine).toBe(ENGINE_VERSION),
);

test.each(readdirSync(EXAMPLES).map((file) => file.replace('.mgt', '')))(
  '%s ends as it is pinned',
  (example) => {
    const problem = {
      model: readFileSync(new URL(`${example}.mgt`, EXAMPLES), 'utf8'),
      tEnd: END_TIMES[example],
      samples: 2,
    };
    for (const options of SCHEMES) {
      if (UNSPLIT.includes(example) && /^(hmm|projective|imex|mgt\d)/.test(options.scheme)) continue;
      const { status, final, cost, warnings, failure } = solve(problem, options);
      const name = [example, ...Object.values(options)].join(' ');
      const values = Object.values(final);
      const outcome = {
        status,
        kinds: [failure ?? [], warnings].flat().map(({ kind }) => kind),
        work: [cost.steps, cost.microSolves, cost.fEvals, cost.gEvals, cost.jacobians, cost.factorizations],
        final: values.length > 6 ? [...values.slice(0, 3), ...values.slice(-3)] : values,
      };
      if (isPinning && !pins.has(name)) pins.set(name, JSON.parse(JSON.stringify(outcome)));
      expect.soft(JSON.stringify(outcome), name).toBe(JSON.stringify(pins.get(name)));
    }
  },
);
