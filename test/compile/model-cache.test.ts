import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { forgetCompiledModels } from '../../src-worker/compile/model-cache.js';
import { compile, solve, type Problem, type SolveOptions } from '../../src-worker/index.js';

const example = (name: string): string =>
  readFileSync(new URL(`../../examples/${name}.mgt`, import.meta.url), 'utf8');

const MODELS = {
  enzyme: `param eps = 0.02, a = 0.5, b = 1.3
    x' = -b*x + (x + a)*y
    eps*y' = x - (x + 1)*y
    total = x + eps*y
    x(0) = b
    y(0) = 0
    time 0..2`,
  'pulses and switches': `param eps = 0.01, a = 0.7, b = 1.4
    x' = -y + heav(t - a) + exp(-((t - b)/0.05)^2) - max(x - b, 0)
    eps*y' = a*x - y
    x(0) = 1
    y(0) = 0
    time a - 1..2 + b^2`,
  'a family with tables and sums': `param eps = 0.01, a = 0.3, b = 1.7
    index i = 1..4
    index j = 1..4
    w[i] = a*i - b
    x[i]' = w[i]*y[i]/10 - x[i] + sum(j, w[j]^2)/50
    eps*y[i]' = sin(x[i]) - (1 + i*b^2)*y[i]
    x[i](0) = a + i/b
    y[i](0) = 0
    time 0..1`,
  'powers and a 0/0': `param eps = 0.01, a = 0.6, b = 2.5
    x' = (x - a)/(exp((x - a)/3) - 1) - x^b - a*y*b*x
    eps*y' = b^x/(1 + b^x) - y
    x(0) = 1
    y(0) = 0
    time 0..1`,
  'a blow-up': `param eps = 0.01, a = 0.3, b = 0.2
    x' = a*x*y - b*x
    eps*y' = x - y
    x(0) = 1
    y(0) = 1
    time 0..1.5`,
};

const SCHEMES: SolveOptions[] = [
  ...['auto', 'radau', 'rk8', 'rk4', 'imex', 'projective', 'hmm0', 'hmm1+1', 'mgt', 'mgt1+1'].map(
    (scheme) => ({ scheme }),
  ),
  { scheme: 'hmm0+1', micro: 'euler', correct: 'manifold' },
  { scheme: 'hmm1', micro: 'exact' },
  { scheme: 'hmm2', derivative: 'taylor' },
];

/** Everything but the times, or the error. */
function outcome(problem: Problem, options: SolveOptions): unknown {
  try {
    const { cost, series, ...rest } = solve(problem, options);
    return {
      ...rest,
      pilotSeconds: 0,
      cost: { ...cost, seconds: 0 },
      times: series.times,
      columns: series.columns,
    };
  } catch (error) {
    return String(error);
  }
}

function countCompilations(action: () => void): number {
  const { Module } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, 'Module').mockImplementation(function (bytes) {
    return new Module(bytes);
  });
  try {
    action();
    return spy.mock.calls.length;
  } finally {
    spy.mockRestore();
  }
}

beforeEach(forgetCompiledModels);

test.each(Object.entries(MODELS))('no result depends on earlier solves: %s', (_, model) => {
  let seed = model.length;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)];
  const value = (): number => (random() < 0.25 ? pick([0, 1, -1, 0.5, 2]) : 0.1 + 2 * random());
  const runs = SCHEMES.flatMap((options) =>
    Array.from({ length: 6 }, (): [Problem, SolveOptions] => {
      const a = value();
      const parameters = {
        eps: random() < 0.1 ? 0 : 0.005 + 0.02 * random(),
        a,
        b: random() < 0.1 ? a : value(),
      };
      const initial = random() < 0.3 ? { x: value() } : undefined;
      return [{ model, parameters, initial, samples: 6, logTime: random() < 0.2 }, options];
    }),
  );
  let reused: unknown[] = [];
  const fewer = countCompilations(() => (reused = runs.map((run) => outcome(...run))));
  const all = countCompilations(() =>
    runs.forEach((run, index) => {
      forgetCompiledModels();
      expect(reused[index], JSON.stringify([run[0].parameters, run[1]])).toEqual(outcome(...run));
    }),
  );
  expect(fewer).toBeLessThan(all);
});

test('a parameter that shapes the model compiles again', () => {
  const model = `param n = 2\nindex i = 1..n\nx[i]' = -i*x[i]\nx[i](0) = 1\ntime 0..1`;
  for (const n of [2, 5, 3, 5]) {
    const { final } = solve({ model, parameters: { n } });
    expect(Object.keys(final)).toHaveLength(n);
    expect(final[`x[${n}]`]).toBeCloseTo(Math.exp(-n), 5);
  }
});

test('a hook may solve the same model', () => {
  const problem = { model: example('enzyme'), samples: 3 };
  const options = { scheme: 'rk4', dt: 1e-4 };
  let inner = 0;
  const isCancelled = (): boolean => {
    if (inner++ === 0) solve({ ...problem, parameters: { c: 0.3 }, tEnd: 0.01 }, options);
    return false;
  };
  const alone = outcome(problem, options);
  expect(outcome(problem, { ...options, isCancelled })).toEqual(alone);
  expect(inner).toBeGreaterThan(0);
});

describe('compile', () => {
  const model = `param k = 0.3, x0 = 4\nx' = -k*x\nx(0) = x0\ntime 0..1/k`;

  test('solves at new values without compiling', () => {
    const decay = compile({ model });
    const options = { scheme: 'radau', tol: 1e-10 };
    expect(countCompilations(() => decay.solve({}, options))).toBeGreaterThan(0);
    const count = countCompilations(() => {
      for (const k of [0.7, 1.9, 23]) {
        const { final, tEnd } = decay.solve({ parameters: { k, x0: 3 * k } }, options);
        expect(tEnd).toBe(1 / k);
        expect(final.x).toBeCloseTo((3 * k) / Math.E, 7);
        expect(decay.solve({ initial: { x: k } }, options).final.x).toBeCloseTo(k / Math.E, 7);
      }
    });
    expect(count).toBe(0);
  });

  test('sets a family or a member, and no longer warns of their missing values', () => {
    const still = compile({ model: `index i = 1..3\nx[i]' = 0\ntime 0..1` });
    const { final, warnings } = still.solve({ initial: { 'x[2]': 5, x: 2 } });
    expect([final, warnings]).toEqual([{ 'x[1]': 2, 'x[2]': 5, 'x[3]': 2 }, []]);
    expect(still.solve().warnings).toHaveLength(1);
  });

  test('refuses bad input', () => {
    expect(() => compile({ model: "x' = -z" })).toThrow('"z"');
    const decay = compile({ model });
    expect(() => decay.solve({ initial: { k: 1 } })).toThrow('"k" cannot have an initial value');
    expect(() => decay.solve({ initial: { x: NaN } })).toThrow('must be a finite number');
    expect(() => decay.solve({ parameters: { k: 0 } })).toThrow('The end time is not a finite number');
    expect(() => decay.solve({ k: 2 } as object)).toThrow('"k" is not a field of the inputs');
  });
});
