/** Published files against XPPAUT. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src-main/files/text-file.js';
import { importXpp } from '../../src-worker/import/xpp/import-xpp.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { parseModel } from '../../src-worker/language/model.js';
import { evaluateParameters, evaluateTimeSpan } from '../../src-worker/system/parameters.js';
import { describeNeeding } from '../support/needs.js';
import { run } from '../support/runs.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { ADAPTIVE, FINE_STEP, hasXppaut, xppautRows } from './xpp-oracle.js';

const FOLDERS = {
  "XPPAUT's examples": '/usr/share/doc/xppaut/examples/ode',
  "XPPAUT's tutorial": '/usr/share/doc/xppaut/html/odes',
  '../shared/samples/xpp': join(import.meta.dirname, '../../../shared/samples/xpp'),
};
const MAX_SPAN = 5;
/** These are followed past their first events. */
const LONGER_SPANS = {
  '152028__Gunay_etal_2014__xpp-models__isopotential.ode': 530,
  '45513__activityphase__DBdep+A.ode': 512,
};
/** Of the largest size that a column takes. XPPAUT writes single precision. */
const TOLERANCE = 1e-4;
const NOISE = 1e-10;
const scratch = temporaryFolder();

/** The names, or aux columns, on whose end values the two programs differ. */
function differences(result, variables, rows) {
  const last = rows.at(-1);
  return last.slice(1).flatMap((theirs, column) => {
    const size = Math.max(...rows.map((row) => Math.abs(row[column + 1]) || 0));
    const agrees = (ours) => Math.abs(ours - theirs) <= TOLERANCE * size + NOISE;
    const name = variables[column];
    // An aux may have another name here, or none of its own.
    const isMatched = name ? agrees(result.final[name]) : Object.values(result.final).some(agrees);
    return isMatched ? [] : [`${name ?? `column ${column + 2}`}: ${result.final[name]}, not ${theirs}`];
  });
}

async function compare(file, text, maxSpan = MAX_SPAN) {
  const model = parseModel(text);
  const variables = model.variables.map(({ name }) => name);
  const { start, end } = evaluateTimeSpan(model, evaluateParameters(model));
  const span = Math.min(end - start, maxSpan);
  // A tenth of the span serves only where XPPAUT cannot reach its end.
  for (const length of [span, span / 10]) {
    const result = run({ model: text, tEnd: start + length, samples: 2 }, 'auto', { tol: 1e-8 });
    let found;
    // XPPAUT's adaptive solver can step over a pulse, or stall.
    for (const method of [ADAPTIVE, FINE_STEP]) {
      const rows = await xppautRows(scratch, file, start, length, method);
      if (!(Math.abs(rows.at(-1)?.[0] - start - length) < 1e-4 * length)) continue;
      found = result.failure ? [result.failure.cause] : differences(result, variables, rows);
      if (found.length === 0) break;
    }
    if (found) return found;
  }
  return ['XPPAUT cannot run the file.'];
}

for (const [title, folder] of Object.entries(FOLDERS)) {
  const names =
    hasXppaut && existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.ode')) : [];
  describeNeeding(names.length > 0, `xppaut on ${title}`, () => {
    test.for(names)('%s agrees with XPPAUT, or is refused for a reason', async (name) => {
      const file = await readTextFile(join(folder, name));
      let text;
      try {
        ({ text } = importXpp(file));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (/^Line \d+: .*".+" \(.*cannot be imported/.test(error.message)) return;
        expect(await xppautRows(scratch, file, 0, 1e-3, ADAPTIVE), error.message).toEqual([]);
        return;
      }
      // Its root ends at a fold, from which XPPAUT's Newton iteration wanders to another.
      if (name === 'dae_ex3.ode') expect(run(text, 'auto').failure?.time).toBeCloseTo(1 - Math.log(3) / 2, 6);
      else expect(await compare(file, text, LONGER_SPANS[name])).toEqual([]);
    });
  });
}
