import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { importSbml } from '../../src-worker/import/sbml/import-sbml.js';
import { describeNeeding } from '../support/needs.js';
import { columnOf, run } from '../support/runs.js';

// Other people's files, which are kept beside the project and not in it.
const SAMPLES = join(import.meta.dirname, '../../../shared/samples');
const modelsIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.xml')) : [];
const listOf = (text) =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
const attributeOf = (tag, name) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

function readCase(folder, file) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const linesOf = (ending) =>
    read(`${file.slice(0, 5)}-${ending}`)
      .trim()
      .split(/\r?\n/);
  const settings = Object.fromEntries(linesOf('settings.txt').map((line) => line.split(':')));
  const rows = linesOf('results.csv')
    .slice(1)
    .map((line) => listOf(line.replaceAll('INF', 'Infinity')).map(Number));
  return { xml: read(file), settings, rows };
}

/** The suite asks for an amount or a concentration, whichever of them the id means. */
function wantedFormula(xml, settings, id) {
  const tagOf = (kind, wanted) => new RegExp(`<${kind}\\s[^>]*\\bid="${wanted}"[^>]*>`).exec(xml)?.[0];
  const species = tagOf('species', id);
  if (!species) return id;
  const compartment = attributeOf(species, 'compartment');
  if (attributeOf(tagOf('compartment', compartment), 'spatialDimensions') === '0') return id;
  const isAmount = attributeOf(species, 'hasOnlySubstanceUnits') === 'true';
  if (isAmount === listOf(settings.amount).includes(id)) return id;
  return `${id}${isAmount ? '/' : '*'}${compartment}`;
}

function testSuite(folder, count) {
  it(`has ${count} cases`, () => expect(modelsIn(folder)).toHaveLength(count));

  it.each(modelsIn(folder))('%s matches within its own tolerances', (file) => {
    const { xml, settings, rows } = readCase(folder, file);
    const variables = listOf(settings.variables);
    // Results leave an infinite value blank, so its arctangent is compared.
    const isInfinite = variables.map((_, i) => Math.abs(rows[0][i + 1]) === Infinity);
    const probes = variables.map(
      (id, i) => `μ${i} = ${isInfinite[i] ? 'atan' : ''}(${wantedFormula(xml, settings, id)})`,
    );
    const model = importSbml(xml).text + probes.join('\n');
    const result = run(
      { model, tEnd: Number(settings.duration), samples: Number(settings.steps) + 1 },
      'auto',
    );
    expect(result.failure).toBeUndefined();
    expect(rows).toHaveLength(result.series.times.length);
    const misses = variables.flatMap((id, i) =>
      rows.flatMap((row, sample) => {
        const expected = isInfinite[i] ? Math.atan(row[i + 1]) : row[i + 1];
        const found = columnOf(result, `μ${i}`.normalize('NFKC')).values[sample];
        const allowed = Number(settings.absolute) + Number(settings.relative) * Math.abs(expected);
        const matches = Object.is(found, expected) || Math.abs(found - expected) <= allowed;
        return matches ? [] : `${id}(${row[0]}) is ${found}, not ${expected}`;
      }),
    );
    expect(misses.slice(0, 3)).toEqual([]);
  });
}

function testBioModels(folder, count) {
  it(`are ${count}`, () => expect(modelsIn(folder)).toHaveLength(count));

  it.each(modelsIn(folder))('%s runs with auto, and agrees with radau on every species', (file) => {
    const xml = readFileSync(join(folder, file), 'utf8');
    const { text } = importSbml(xml);
    const [auto, radau] = [run(text, 'auto'), run(text, 'radau', { tol: 1e-11 })];
    expect([auto.status, radau.status]).toEqual(['ok', 'ok']);
    for (const tag of xml.match(/<species\s[^>]*>/g)) {
      const id = attributeOf(tag, 'id');
      const [found, expected] = [auto, radau].map((result) => columnOf(result, id).values);
      const error = Math.max(...found.map((value, i) => Math.abs(value - expected[i])));
      expect(error, id).toBeLessThanOrEqual(1e-6 * Math.max(...expected.map(Math.abs)));
    }
  });
}

for (const [title, name, count, body] of [
  ['the SBML Test Suite', 'sbml-suite', 251, testSuite],
  ["the SBML Test Suite's events", 'sbml-events', 210, testSuite],
  ["the SBML Test Suite's algebraic rules and fast reactions", 'sbml-constraints', 75, testSuite],
  ['the BioModels', 'biomodels', 6, testBioModels],
  ['the BioModels with events', 'biomodels-events', 6, testBioModels],
] as const) {
  const folder = join(SAMPLES, name);
  describeNeeding(existsSync(folder), `${title} in ../shared/samples/${name}`, () => body(folder, count));
}
