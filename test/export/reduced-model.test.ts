/** Each format of a reduced model, read by our own importers and by the program that it is meant for. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FORMATS } from '../../src-worker/export/model/formats.js';
import { importModel, solve } from '../../src-worker/index.js';
import { reduceProblem } from '../../src-worker/reduce/written/reduce-model.js';
import { hasXppaut, rowsOfFile } from '../import/xpp-oracle.js';
import { AWKWARD, CUBIC, DOSED, ENZYME, GENE, INHIBITED, RING } from '../reduce/networks.js';
import { commandLineIn } from '../support/command-line.js';
import { describeNeeding } from '../support/needs.js';
import { caseText } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const hasLatex = !spawnSync('pdflatex', ['--version']).error;

const GATE = `${caseText('gate')}\nw' = m - w\nw(0) = 0`;
const CASES = { ENZYME, INHIBITED, CUBIC, GENE, RING, DOSED, AWKWARD, GATE };
const names = Object.keys(CASES);
const known = new Map();

/** With the end values of its variables. */
function reduced(name) {
  if (!known.has(name)) {
    const reduction = reduceProblem({ model: CASES[name] }, name === 'DOSED' ? 0 : 1);
    const { final } = solve({ model: reduction.text }, { tol: 1e-10 });
    known.set(name, { reduction, ends: reduction.model.variables.map((variable) => final[variable.name]) });
  }
  return known.get(name);
}
const closeTo = (ends, digits) => ends.map((value) => expect.closeTo(value, digits));

describe.each(['sbml', 'ode'])('as %s', (format) => {
  it.each(names)('%s reads back with the same solution', (name) => {
    const { reduction, ends } = reduced(name);
    const { text } = importModel(`model.${FORMATS[format].extension}`, FORMATS[format].write(reduction));
    const { final, slow } = solve(
      { model: text, tEnd: format === 'sbml' ? reduction.model.end - reduction.model.start : undefined },
      { tol: 1e-10 },
    );
    expect(slow.slice(0, ends.length).map((variable) => final[variable])).toEqual(closeTo(ends, 6));
  });
});

describeNeeding(hasXppaut, 'xppaut', () => {
  it.each(names)('solves %s to the same end', async (name) => {
    const { reduction, ends } = reduced(name);
    const [time, ...values] = (await rowsOfFile(folder, FORMATS.ode.write(reduction))).at(-1) ?? [];
    expect(time).toBeCloseTo(reduction.model.end, 4);
    expect(values.slice(0, ends.length)).toEqual(closeTo(ends, 4));
  });
});

describe.skipIf(!hasLatex)('pdflatex', () => {
  it.each(names)('typesets %s within the page', (name) => {
    writeFileSync(join(folder, 'model.tex'), FORMATS.latex.write(reduced(name).reduction));
    const { status, stdout } = spawnSync(
      'pdflatex',
      ['-interaction=nonstopmode', '-no-shell-escape', 'model.tex'],
      { cwd: folder, encoding: 'utf8', timeout: 60_000 },
    );
    expect(status, stdout).toBe(0);
    expect(stdout).not.toMatch(/Overfull \\hbox \(\d{2,}/);
  });
});

it('refuses what a format cannot say', () => {
  const reduction = reduceProblem({ model: `${ENZYME}\nq = erf(S)\nwhen S < 1 after 2: kcat = 1` }, 0);
  expect(() => FORMATS.sbml.write(reduction)).toThrow(/SBML has no function "erf"/);
  expect(() => FORMATS.ode.write(reduction)).toThrow(/no event with a delay/);
});

it('is printed by the command', () => {
  const { cli, json } = commandLineIn(folder);
  expect(cli('reduce enzyme --set c=0.25').stdout).toMatch(/^# Michaelis.*order 0\n[^]*c = 0.25\n/);
  expect(json('reduce enzyme --order 1 --to ode')).toMatchObject({
    order: 1,
    eliminated: ['y'],
    text: expect.stringMatching(/\ndone\n$/),
  });
  expect(cli('reduce enzyme --order 2').status).toBe(2);
});
