import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../src-main/runs/examples.js';
import { parseModel } from '../../src-worker/language/model.js';
import { parseExpression } from '../../src-worker/language/parse.js';
import { expressionTex } from '../../src-worker/language/tex-expression.js';
import { nameTex } from '../../src-worker/language/tex-names.js';
import { typesetModel } from '../../src-worker/language/tex.js';

const tex = (text: string) => expressionTex(parseExpression(text), { functions: new Set(['f']), nameTex });
/** With plain brackets, and a space for a product. */
const plain = (text: string) =>
  tex(text).replaceAll('{\\left(', '(').replaceAll('\\right)}', ')').replaceAll('\\,', ' ');
const render = (source: string) => katex.renderToString(source, { strict: false });

describe('expressions', () => {
  test.each([
    ['((a)) + (b*c)', 'a + b c'],
    ['a - (b - c)', 'a - (b - c)'],
    ['a + -b*c', 'a + (-b c)'],
    ['(a + b)/(c*d)', '\\frac{a + b}{c d}'],
    ['-a/b', '-\\frac{a}{b}'],
    ['(-a + b)/c', '\\frac{-a + b}{c}'],
    ['-x^2', '-x^{2}'],
    ['(-x)^2', '(-x)^{2}'],
    ['(a^b)^c', '(a^{b})^{c}'],
    ['(a/b)^(c + 1)', '(\\frac{a}{b})^{c + 1}'],
    ['2*3*x', '2 \\cdot 3 x'],
    ['2*(1/3)', '2 \\cdot \\frac{1}{3}'],
    ['1.5e-7^2', '(1.5 \\times 10^{-7})^{2}'],
    ['sum(j, y[j,k+1])*a', '(\\sum_{j} y_{j,k + 1}) a'],
    ['a*sum(j, y1[j] - 1)', 'a \\sum_{j} (y_{1,j} - 1)'],
    ['f(k_on) + SIN(eps)', 'f(k_{\\mathrm{on}}) + \\mathrm{sin}({\\varepsilon})'],
    ['(a or b) and c <= 1', '(a \\lor b) \\land c \\le 1'],
  ])('%s', (text, expected) => expect(plain(text)).toBe(expected));

  test('whatever is nested in whatever, KaTeX reads it', () => {
    const { text } = fc.letrec<{ text: string }>((tie) => ({
      text: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('x', 'x1', 'a_b_c', 'y[k]', '2', '1e-9', 'alpha'),
        fc
          .tuple(tie('text'), fc.constantFrom(...'+ - * / ^ < != or'.split(' ')), tie('text'))
          .map(([a, sign, b]) => `(${a}) ${sign} (${b})`),
        fc
          .tuple(
            fc.constantFrom('-(', 'not(', 'abs(', 'ceil(', 'sqrt(', 'log10(', 'sum(k,', 'if(x,1,', 'pow(2,'),
            tie('text'),
          )
          .map(([head, a]) => `${head}${a})`),
      ),
    }));
    fc.assert(
      fc.property(text, (source) => render(tex(source)).includes('katex-html')),
      { seed: 1, numRuns: 200 },
    );
  });

  test('a long sum is cut after its leading terms', () => {
    const printed = tex(Array.from({ length: 1000 }, (_, i) => i).join(' - '));
    expect(printed).toMatch(/^0 - 1 - .* - 79 - \\cdots$/);
  });
});

test.each(['__proto__', 'constructor', 'href', '_', 'x_', 'a__b', 'скорость', '速度_1', 'Δθ', 'é'])(
  'the name %s stays text',
  (name) => {
    const shown = render(nameTex(name))
      .split('katex-html')[1]
      .replace(/<[^>]*>/g, '')
      .normalize();
    for (const letter of name.normalize('NFD').match(/\p{L}/gu) ?? [])
      expect(shown.normalize('NFD')).toContain(letter);
  },
);

test('a model lists its rates first, and says which are fast', () => {
  const model = parseModel("q = 2*x\nparam e = 1\nfast z\nx' = q\n(1 + e)*y' = x\nz' = y\nx(0) = 1");
  const { lines } = typesetModel(model, 10);
  expect(lines.map(({ role }) => role)).toEqual(['slow', 'fast', 'fast', 'definition']);
  expect(lines[1].left).toBe("{\\left(1 + e\\right)}\\,y'");
  expect(typesetModel(model, 3).omitted).toBe(1);
});

test('names that would look alike are set as typed', () => {
  const model = parseModel("param k1 = 1, k_1 = 2, k2 = 3\nx' = k1 + k_1 + k2\nx(0) = 1");
  expect(typesetModel(model, 9).lines[0].right).toBe(String.raw`\mathit{k1} + \mathit{k\_1} + k_{2}`);
});

test.each(EXAMPLES)('$name is typeset', ({ model }) => {
  for (const { left, right } of typesetModel(parseModel(model), 50).lines) {
    expect(render(`${left} = ${right}`)).toContain('katex-html');
  }
});
