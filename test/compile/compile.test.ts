import { describe, expect, test } from 'vitest';
import { compile } from '../../src-worker/compile/compile.js';
import { Workspace } from '../../src-worker/compile/workspace.js';
import { jacobianProgram } from '../../src-worker/system/jacobian.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { rateAssignments, withIntermediates } from '../../src-worker/system/program.js';
import { exampleText } from '../language/evaluate.js';
import { interpret } from '../language/interpret.js';

const terms = (count, term) => Array.from({ length: count }, (_, i) => term(i));

const MODELS = {
  chua: exampleText('chua'),
  lorenz96: exampleText('lorenz96'),
  'every function': `x' = sin(x)*cos(y) + tan(x) + exp(y)*log(x) + sqrt(x) + x^y + atan2(x, y) + erf(x) + tanh(t)
    y' = abs(x - y) + min(x, y) + heav(x - 0.5) + mod(7*x, y) + if(x > y, asin(x/2), cosh(y)) + floor(9*y)`,
  'switches in a family of odd size': `index k = 1..7 periodic
    u[k]' = max(u[k+1], u[k]) - floor(5*u[k-1])*k + sqrt(u[k])/(1 + heav(u[k] - 0.5))`,
  'library calls in a family': `index k = 1..6\nu[k]' = sin(k*u[k]) - exp(u[7-k])`,
  'both layouts, boundaries and nested sums': `index i = 1..5\nindex j = 1..4 periodic
    u[i,j]' = v[j,i]*u[i,j+1] - w[i]*total
    v[j,i]' = u[i,j-1]^2 - w[i]
    u[1,j]' = -u[2,j]
    w[i] = sum(j, u[i,j]*v[j,i])
    total = sum(i, w[i]*sum(j, v[j,i]))`,
  'unrolled loops with a pair and a single member left over': `index i = 1..19\nindex j = 1..11
    u[i,j]' = v[j,i]*u[i,j] - i*w[j]
    v[j,i]' = u[i,j]^2 + z[20-i]
    z[i]' = z[i]/i
    w[j] = sum(i, floor(9*u[i,j]))`,
  'too long for one function': terms(
    900,
    (i) => `x${i}' = x${(i + 1) % 900}*x${(i * 7) % 900} - ${i}*x${i}^3`,
  ).join('\n'),
};

describe.each(Object.entries(MODELS))('%s', (_, model) => {
  const system = lowerProblem({ model });
  const jacobian = jacobianProgram(system, 'all');
  test.each([
    ['rates', withIntermediates(system, rateAssignments(system, 'all')), system.size],
    ['jacobian', jacobian.assignments, jacobian.pattern.columns.length],
  ])('the compiled %s equal the interpreted ones to the bit', (output, program, count) => {
    Workspace.lend((workspace) => {
      const lengths = {
        state: system.size + 1,
        rates: system.size,
        intermediates: system.intermediateCount,
        jacobian: jacobian.length,
      };
      const arrays = Object.fromEntries(
        Object.entries(lengths).map(([name, length]) => [name, workspace.numbers(length)]),
      );
      arrays.state.forEach((__, i) => (arrays.state[i] = 0.55 + 0.4 * Math.sin(1 + 3 * i)));
      const expected = Object.fromEntries(
        Object.entries(arrays).map(([name, values]) => [name, Float64Array.from(values)]),
      );
      interpret(program, expected);
      const kernel = compile([program], workspace, arrays);
      kernel();
      kernel();
      expect([...arrays[output].subarray(0, count)]).toEqual([...expected[output].subarray(0, count)]);
    });
  });
});

test('a workspace is reused once it is given back, and its views survive growth', () => {
  const first = Workspace.lend((workspace) => {
    const early = workspace.numbers(4).fill(7);
    workspace.numbers(3e6);
    expect([...early]).toEqual([7, 7, 7, 7]);
    return early.byteOffset;
  });
  Workspace.lend((workspace) => {
    const again = workspace.numbers(4);
    expect([again.byteOffset, ...again]).toEqual([first, 0, 0, 0, 0]);
  });
});
