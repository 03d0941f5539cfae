import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readModelText } from '../../src-main/files/text-file.js';
import { parseModel } from '../../src-worker/language/model.js';
import { ENZYME } from '../import/sbml-text.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { run } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const folder = temporaryFolder();
const CLEAN = {
  mgt: "# Café\nparam ε = 0.1, k = 2\nx' = -k*x^2 + sin(y)\nε*y' = x*1e-1 - y\nx(0) = 1\ny(0) = -1\ntime 0..2\n",
  ode: "# Café\npar ε=0.1, k=2\nx' = -k*x^2 + sin(y)\ny' = (x*1e-1 - y)/ε\ninit x=1, y=-1\n@ total=2\ndone\n",
  xml: ENZYME.replace('value="1.5"', 'value="15e-1"'),
};

function written(extension, content) {
  const path = join(folder, `mon modèle (1).${extension}`);
  writeFileSync(path, content);
  return path;
}

const textOf = async (extension, content) => (await readModelText(written(extension, content))).text;
const endOf = async (extension, content) =>
  Object.values(run(await textOf(extension, content), 'radau').final);

const ANY_FORMAT = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text.replaceAll('ε', 'µ'), 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'the end mark of DOS': (text) => `${text}\x1a`,
  'typeset minus signs': (text) => text.replace(/(?<!UTF)-/g, '−'),
};
const EQUATIONS = {
  semicolons: (text) => text.replaceAll('\n', ';\n'),
  capitals: (text) => text.replace(/param|par|time|init|total|done|sin/g, (word) => word.toUpperCase()),
  'a PDF': (text) =>
    text.replace("'", '′').replace("'", '’').replace('*', '·').replace('*', '×').replace('^2', '²'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
};
const MATHML = { 'non-breaking spaces': (text) => text.replaceAll('<ci> ', '<ci>\u00a0') };

describe.each(Object.entries(CLEAN))('a .%s file', (extension, clean) => {
  const variants = { ...ANY_FORMAT, ...(extension === 'xml' ? MATHML : EQUATIONS) };
  test.each(Object.entries(variants))('gives the clean result with %s', async (_, vary) => {
    expect(vary(clean)).not.toBe(clean);
    expect(await endOf(extension, vary(clean))).toEqual(await endOf(extension, clean));
  });

  test('runs from a path with spaces and accents', async () => {
    const args = [cliPath, 'run', written(extension, clean), '--scheme', 'radau', '--json'];
    const { runs } = JSON.parse(spawnSync(process.execPath, args, UNLESS_HUNG).stdout);
    expect(Object.values(runs[0].final)).toEqual(await endOf(extension, clean));
  });
});

test.each([
  ['mgt', "param a = 0,5\nx' = a", /decimal comma/],
  ['mgt', "x' = 0,5*x", /decimal comma/],
  ['mgt', "x' = 2x", /2\*x/],
  ['mgt', "x' = 2(1 - x)", /operator is missing/],
  ['ode', "par a=0,5\nx'=a", /decimal comma/i],
  ['ode', "x'=-x\ninit x=0,5", /decimal comma/i],
  ['ode', "x'=-x\nx(0)=0,5", /decimal comma/i],
  ['ode', "x'=-x\n@ total=2,5", /decimal comma/i],
  ['ode', "x'=0,5*x", /decimal comma/i],
  ['ode', "x'=2x", /2\*x/],
  ['xml', ENZYME.replace('1.5', '1,5'), /decimal comma/],
])('what is ambiguous is refused with its cause (%#)', async (extension, content, cause) => {
  await expect(textOf(extension, content).then(parseModel)).rejects.toThrow(cause);
});
