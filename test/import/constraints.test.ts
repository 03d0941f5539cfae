import { describe, expect, it } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { describeNeeding } from '../support/needs.js';
import { soundRun } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import {
  compartment,
  event,
  initially,
  math,
  parameter,
  rateRule,
  reaction,
  sbml,
  species,
  symbol,
  tag,
} from './sbml-text.js';
import { hasXppaut, rowsOfFile } from './xpp-oracle.js';

const scratch = temporaryFolder();
const finalOf = (xml: string, tEnd: number) => soundRun({ model: importSbml(xml).text, tEnd }, 'auto').final;
const near = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 6)]));
const rule = (term) => tag('algebraicRule', {}, math(term));
const free = (id: string, more = {}) => tag('parameter', { id, constant: false, ...more });
const fast = (text: string) => text.replace('<reaction', '$& fast="true"');
const after = (time: number) => ['gt', symbol('time'), time];

describe('algebraic rules', () => {
  it('are matched to values, though the first could take either', () => {
    const Rules = [rateRule('x', 'a'), rule(['plus', 'a', 'b', 'x']), rule(['minus', 'a', 2])];
    const xml = sbml({ Parameters: [free('x', { value: 0 }), free('a'), free('b')], Rules });
    expect(finalOf(xml, 3)).toMatchObject(near({ x: 6, a: 2, b: -8 }));
  });

  it('hold for the initial values that rest on them', () => {
    const lists = (term) => ({
      Compartments: [compartment('cell', 1, { constant: false })],
      Species: [species('S', { initialConcentration: 3, constant: true })],
      Parameters: [parameter('p')],
      InitialAssignments: [initially('p', 'cell')],
      Rules: [rule(term)],
    });
    const growing = ['minus', ['times', 2, 'cell'], ['plus', 8, symbol('time')]];
    expect(finalOf(sbml(lists(growing)), 8)).toMatchObject(near({ cell: 8, S: 1.5 }));
    expect(importSbml(sbml(lists(growing))).text).toContain('param p = cell_0');
    expect(() => importSbml(sbml(lists(['minus', ['exp', 'cell'], 9])))).toThrow(/cannot be solved for it/);
  });
});

describe('fast reactions', () => {
  const network = (starts: Record<string, number>, Reactions: string[], more = {}) =>
    sbml({
      Compartments: [compartment('cell', 2)],
      Species: Object.entries(starts).map(([id, initialConcentration]) =>
        species(id, { initialConcentration }),
      ),
      Reactions,
      ...more,
    });
  const exchange = (id: string, from: string, to: string, ratio: number) =>
    fast(reaction(id, { [from]: 1 }, { [to]: 1 }, ['minus', ['times', ratio, from], to]));
  const decay = reaction('decay', { B: 1 }, {}, ['times', 'cell', 'B']);

  it('leave their pool to the slow ones', () => {
    const total = 4 * Math.exp(-0.75);
    const final = finalOf(network({ A: 4, B: 0 }, [exchange('swap', 'A', 'B', 3), decay]), 1);
    expect(final).toMatchObject(near({ A: total / 4, B: (3 * total) / 4 }));
  });

  it('may form a cycle', () => {
    const cycle = [exchange('ab', 'A', 'B', 2), exchange('bc', 'B', 'C', 2), exchange('ac', 'A', 'C', 4)];
    expect(finalOf(network({ A: 7, B: 0, C: 0 }, cycle), 1)).toMatchObject(near({ A: 1, B: 2, C: 4 }));
  });

  it('reach the equilibrium to which they run, not the nearest', () => {
    const spread = fast(reaction('spread', { A: 1, B: 1 }, { B: 2 }, ['times', 'A', 'B']));
    expect(finalOf(network({ A: 9, B: 1 }, [spread]), 1)).toMatchObject(near({ A: 0, B: 10 }));
  });

  it('find a tight binding of equal amounts', () => {
    const bind = fast(reaction('bind', { A: 1, B: 1 }, { C: 1 }, ['minus', ['times', 1e8, 'A', 'B'], 'C']));
    expect(finalOf(network({ A: 1, B: 1, C: 0 }, [bind]), 1).A).toBeCloseTo(
      (Math.sqrt(1 + 4e8) - 1) / 2e8,
      12,
    );
  });

  it('settle anew when an event sets a species', () => {
    const xml = network({ A: 4, B: 0 }, [exchange('swap', 'A', 'B', 3)], {
      Events: [event(after(1), { A: 5 })],
    });
    expect(finalOf(xml, 2)).toMatchObject(near({ A: 2, B: 6 }));
  });

  it('let go of their species while an event has switched them off', () => {
    const gated = fast(reaction('swap', { A: 1 }, { B: 1 }, ['times', 'k', ['minus', 'A', 'B']]));
    const more = { Parameters: [free('k', { value: 1 })], Events: [event(after(1), { k: 0 })] };
    const final = finalOf(network({ A: 2, B: 0 }, [gated, decay], more), 2);
    expect(final).toMatchObject(near({ A: Math.exp(-0.5), B: Math.exp(-1.5) }));
  });
});

/** Files, and x at the time 1. */
const FILES = [
  ["x'=-y\n0=y*y-x\nsolv y=3\ninit x=4", 2.25],
  ["x'=-y\n0=y*y-x\nsolve Y = -x\ninit x=4", 6.25],
  ["x'=a\nsolv a\nsolv b=1\nq=a+b\n0=b-2*x\n0=q-x\nx(0)=1", Math.exp(-1)],
  ["x'=y1+y2\n%[1..2]\n0=y[j]+[j]*x\nsolv y[j]=0\n%\nx(0)=1", Math.exp(-3)],
  ["x'=y\n0=y+k*x\nsolv y\npar k=1\nglobal 1 t-.51 {k=2}\nx(0)=1", Math.exp(-1.49)],
] as const;
const withOptions = (file: string): string => `${file}\n@ total=1,dt=0.0009765625,newt_tol=1e-10,bound=1e9\n`;

it.each(FILES)('XPPAUT’s %j ends at %d', (file, x) => {
  expect(soundRun(importXpp(withOptions(file)).text, 'auto').final.x).toBeCloseTo(x, 7);
});

describeNeeding(hasXppaut, 'xppaut', () => {
  it.each(FILES)('ends %j there too', async (file, x) => {
    expect((await rowsOfFile(scratch, withOptions(file))).at(-1)[1]).toBeCloseTo(x, 3);
  });
});
