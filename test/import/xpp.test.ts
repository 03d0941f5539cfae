import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { lowerProblem } from '../../src-worker/system/lower.js';
import { describeNeeding } from '../support/needs.js';
import { run } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { ADAPTIVE, hasXppaut, rowsOfFile, xppautRows } from './xpp-oracle.js';

const CELL = `# A pulsed cell
PARM Eps=.05 a = 0.7,b=0.8
num amp=2
!rate=1/eps
cubic(V)=v-v^3/3
drive=if(t<1)then(AMP)else(0)
dV/dt=rate*(cubic(v)-w+drive) # the fast one
w'=v+a-\\
  b*w
x[1..2]'=[j]*w-x[j]
aux w=2*w
aux mean=sum(0,1)of(shift(x1,i'))/2
init v=-1, w=0.5
x[1..2](0)=a*[j]
@ t0=0.1, total=0.2
done
Notes may follow.
`;

const scratch = temporaryFolder();
const finalOf = (file) => run(importXpp(file).text, 'rk8').final;
const notesOf = (lines) => importXpp(`y'=0\ny(0)=0\n@ total=1\n${lines}`).notes;

test('a file becomes readable text, with its names and comments', () => {
  expect(importXpp(CELL).text).toBe(`# Imported from XPPAUT. Notes on the original file:
# - Line 11: "w" is called "w_aux" here.

# A pulsed cell
param Eps = 0.05, a = 0.7, b = 0.8
param amp = 2
param rate = 1/Eps
cubic(V) = V - V^3/3
drive = if(t < 1, amp, 0)
V' = rate*(cubic(V) - w + drive)  # the fast one
w' = V + a - b*w
x1' = 1*w - x1
x2' = 2*w - x2
w_aux = 2*w
mean = (x1 + x2)/2
V(0) = -1; w(0) = 0.5
x1(0) = a*1
x2(0) = a*2
# @ t0=0.1, total=0.2
# Notes may follow.

time 0.1..0.3
`);
});

describe('formulas', () => {
  const VALUES = Object.entries({
    '2^3^2': 64,
    '2**3': 8,
    '-3^2': -9,
    '1+2<4': 2,
    '2*3>1': 2,
    '-1<0': 0,
    '1<2^2': 1,
    '0|0+3': 3,
    '2+1&0': 2,
    'not(0)*3': 3,
    'LOG(exp(2))+ln(1)': 2,
    'heav(0)+sign(0)': 1,
    'mod(-1,3)': 2,
    'flr(-1.5)': -2,
    'y/y': 0,
    '2*if(0)then(1)else(if(.5)then(2)else(3))+1': 5,
    "sum(1,300)of(i')": 45150,
    "sum(3,1)of(i')": 0,
    'shift(k1,2)': 30,
    '2B+1': 6,
  });
  const file = `y'=0\npar k1=10,k2=20,k3=30\n2B=5\n${VALUES.map(([formula], i) => `aux q${i}=${formula}\n`).join('')}`;
  const expected = VALUES.map(([, value]) => expect.closeTo(value, 12));

  test('have the meaning that XPPAUT gives them', () => {
    const final = finalOf(file);
    expect(VALUES.map((_, i) => final[`q${i}`])).toEqual(expected);
  });

  describeNeeding(hasXppaut, 'xppaut', () => {
    test('confirms it', async () => {
      expect((await xppautRows(scratch, file, 0, 1, ADAPTIVE))[0].slice(2)).toEqual(expected);
    });
  });
});

test('a block repeats its lines, in either direction', () => {
  const final = finalOf("u0=1\n%[2..1]\nu[j]'=0\nq[j]=u[j-1]+[j*2]\n%\ninit u[1...2]=3");
  expect(final).toEqual({ u0: 1, u1: 3, u2: 3, q1: 3, q2: 7 });
});

test("names that are words of the model language or of JavaScript stay the file's own", () => {
  const final = finalOf(
    "par or=2,constructor=3\nfloor(x)=x+or\ntime'=0\nfast=floor(flr(1.5))*constructor\naux P.E.=fast",
  );
  expect(final).toEqual({ time: 0, fast: 9, P_E: 9 });
});

test.each([
  ['par a=1/4', /^Line 4: "a" is 1, because/],
  ["par a=2\nz'=0\nz(0)=a", /^Line 6: "z" is 0, because/],
  ['par a=1 # was b=2', /^Line 4: What follows # is taken as a comment/],
  ['par y(0)=3', /sets no initial value/],
  ['a=b\nb=y', /^Line 4: A quantity is used above its definition/],
  ['a=f(1)\nb=y\nf(u)=u*b', /^Line 4: A quantity is used above its definition/],
  ['a=t>1+y', /comparison binds before arithmetic/],
  ['a=y^2^3', /Powers bind leftwards/],
  ['a=1/y', /^Line 4: A divisor is 0 at the start/],
  ["z'=1", /Starting at 0 .*: z\./],
  ['bdry y-1\nb y', /^Lines 4, 5: Boundary conditions/],
  ['set fast {a=1}', /Named sets/],
  ['Here is prose', /no such command/],
  ["# about \\mu\nz'=1", /^Line 5: A backslash in the comment above/],
  ["data from 1952\nz'=1", /reads "data" as "done"/],
  ['par n=2\na=sum(1,n)of(y)', /will not follow/],
  ['@ fold=y', /not wrapped/],
])('%j has a note', (lines, note) => {
  expect(notesOf(lines)).toEqual([expect.stringMatching(note)]);
});

test('what is unambiguous has no note', () => {
  expect(notesOf('p = 2\na=(t>1)*p+(y<1&t<2)\n% a remark\n" another\naux a=A')).toEqual([]);
});

test.each([
  ['global 2 y-1 {y=0}', 'with the sign 1, -1 or 0'],
  ['global 1 y-1 {z=0}', '"z" is neither'],
  ['gating variables', 'reads "gating" as "global"'],
  ['wiener w', '"wiener"'],
  ['markov z 2', '"markov"'],
  ['a=ran(1)', '"ran"'],
  ['a=normal(0,1)', '"normal"'],
  ['a=delay(y,1)', '"delay"'],
  ['volt u=1', '"volterra"'],
  ['u(t)=int{exp(-t)#u}', '"int"'],
  ['0=y-1', 'Each "0=" needs one "solv"'],
  ['special k=conv(even,9,2,w,y)', '"special"'],
  ['table w w.tab', '"table"'],
  ['export {y} {z}', '"export"'],
  ['z(t+1)=z', '"z(t+1)"'],
  ['@ METHOD=Discrete', '"meth=discrete"'],
  ['@ dt=-0.1', 'backwards'],
  ['#include more.ode', '"#include"'],
  ['a=shift(y,t)', '"shift"'],
  ['a=mod(t,-3)', 'negative divisor'],
  ['a=shift(y,5)', 'Nothing is defined 5 places'],
  ['par a=0,5', 'decimal comma'],
  ['a=0,5*y', 'decimal comma'],
  ['@ total=0,5', 'decimal comma'],
  ['a=2y', 'write 2*y'],
  ['a=yy', 'Did you mean "y"?'],
  ['a=max(y)', 'takes 2 arguments'],
  ['Y=1', 'already defined on line 2'],
  ['init z=1', 'no differential equation'],
  ["z '=1", 'Remove the blank'],
  ['a=a+1', 'cycle'],
  ['f(x)=f(x)', 'cycle'],
  ['!a=y', 'changes with time'],
  ['!a=ln(0)', 'not a finite number'],
  ['@ total=0', 'must come after'],
  ['%[1..3]', 'close it'],
  ["x[1..999999999]'=0", 'at most 50000 lines'],
  ['a=f5000(y)\nf0(x)=x\nf[1..5000](x)=f[j-1](x)', 'too deeply'],
  ['a=sum(1,1e12)of(y)', 'sums may have at most'],
  [`a=${'('.repeat(500)}y`, 'nest at most'],
  [`a=y${'+y'.repeat(5000)}`, 'at most 2000'],
])('refusal %# names its cause and line', (lines, reason) => {
  const attempt = () => importXpp(`# A comment\ny'=-y\n${lines}`);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(reason);
  expect(attempt).toThrow(/^Line 3: /);
});

test('a huge file is refused before it is read', () => {
  expect(() => importXpp('\n'.repeat(1e7))).toThrow('An .ode file may have at most');
});

test('functions that double at each level are refused', () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `f${i + 1}(x)=f${i}(x+1)*f${i}(x*1.1)`).join('\n');
  expect(() => importXpp(`y'=f40(y)\nf0(x)=x\n${doubling}`)).toThrow('operations');
});

test.each(
  Object.entries({
    'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
    'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
    tabs: (text) => text.replaceAll(' ', '\t'),
    indentation: (text) => text.replace(/^/gm, '  '),
    semicolons: (text) => text.replace(/(?<!\\)\n/g, ';\n'),
    'capital keywords': (text) =>
      text.replace(/init|aux|done|then|total|sum|dt/g, (word) => word.toUpperCase()),
    'text from a PDF': (text) =>
      text.replace(
        /[-'* ]|\^3/g,
        (plain) => ({ '-': '−', "'": '’', '*': '·', ' ': '\u00a0', '^3': '³' })[plain],
      ),
  }),
)('the same model is read with %s', (_, change) => {
  const code = (file) => importXpp(file).text.replace(/#.*/g, '').trimStart();
  expect(code(change(CELL))).toBe(code(CELL));
});

test('a damaged file gives a model that lowers, or a refusal that quotes one of its lines', () => {
  const piece = fc.constantFrom(
    ...`()[]=,'#%@!\\\n -^<.0jtdπ²;`,
    '',
    '[1..3]',
    '1e999',
    'not',
    'sum',
    '(0)',
    '2v',
    'aux ',
  );
  const edits = fc.array(fc.tuple(fc.nat(CELL.length), fc.nat(4), piece), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(edits, (list) => {
      const file = list.reduce(
        (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
        CELL,
      );
      let text;
      try {
        ({ text } = importXpp(file));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error.message.startsWith('The file has no')) return;
        const [, line, quoted] = /^Line (\d+): .*\n {2}(.*)$/.exec(error.message);
        expect(file.split('\n')[line - 1].trim()).toBe(quoted);
        return;
      }
      expect(lowerProblem({ model: text }).warnings).toEqual([]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

describe.each([
  ["x'=1\n@ total = 7", 20, 20, /"total" is ignored/],
  ["x'=1\n@ total= 7", 20, 20, /"total" is ignored/],
  ["x'=1\n@total=7", 20, 20, /"total" is ignored/],
  ["x'=1\n@ xp=x;total=7", 20, 20, /"total" is ignored/],
  ["x'=1\n@ meth = discrete, total=7", 7, 7, /"meth" is ignored/],
  ["x'=1\n@ totaltime=7", 7, 7, /reads "totaltime" as "total"/],
  ["x'=1\n@ t0x=3", 23, 20, /reads "t0x" as "t0"/],
  ["x'=0\nx(0)=+4", 20, 0, /"x" starts at 0, because/],
  ['dx/dtau=2', 20, 40, /"dx\/dtau" is read as x'/],
  ["x'(t)=2", 20, 40, /"x'\(t\)" is read as x'/],
])('%j', (file, end, x, note) => {
  test(`ends at t = ${end} with x = ${x}, and has a note`, () => {
    const { text, notes } = importXpp(file);
    expect(run(text, 'rk8')).toMatchObject({ tEnd: end, final: { x: expect.closeTo(x, 9) } });
    expect(notes).toContainEqual(expect.stringMatching(note));
  });

  describeNeeding(hasXppaut, 'xppaut', () => {
    test('ends there too', async () => expect((await rowsOfFile(scratch, file)).at(-1)).toEqual([end, x]));
  });
});

test.each([
  ['@ dt=1 # total=9', /"total" after # is taken as a comment/],
  ['@ dt=1\ttotal=7', /A tab between options/],
  ['q=3\n!a=q+1', /"a" uses a quantity/],
  ['q=3\nf(u)=u+q\n!a=f(1)', /"a" uses a quantity/],
  ['@ total=-7', /A negative "total"/],
  ["q=3\nx[1..2]'=0\nx[1..2](0)=q", /"x1" uses a quantity/],
])('the difference from XPPAUT in %j is named', (lines, note) => {
  expect(notesOf(lines)).toContainEqual(expect.stringMatching(note));
});
