/** XPPAUT itself, as the judge of what a file means. */
import { execFile, spawnSync } from 'node:child_process';
import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const hasXppaut = !spawnSync('xppaut', ['-version'], { timeout: 5000 }).error;

export const ADAPTIVE = (length) => `meth=cvode,tol=1e-10,atol=1e-13,dt=${length / 200}`;
/** A power of two divides the span, so that XPPAUT's last step ends on it. */
export const FINE_STEP = (length) => `meth=rungekutta,dt=${length / 2 ** 17},njmp=512`;

/**
 * Takes out what would redirect the run, and what only XPPAUT 8 reads: long names and loose blanks in lists.
 * It scales constraints up, since XPPAUT 6.11 leaves them a residual of 1e-3 whatever `newt_tol` says.
 */
function forOracle(text) {
  const shortNames = new Map();
  const shorten = (name) => shortNames.get(name) ?? shortNames.set(name, `zq${shortNames.size}z`).get(name);
  return text
    .replace(/^(@|only |set |b\w* +[^= ])(.*\\.*\n)*.*$/gim, '')
    .replace(/^0=(.*)$/gm, '0=1e7*($1)')
    .replace(/^ *[pni]\w* +[^= ].*$/gim, (list) =>
      list
        .replace(/#.*/, '')
        .replace(/\s*([=,])\s*/g, '$1')
        .replace(/[\s,]+$/, ''),
    )
    .replace(/\b(d(?=\w+\/dt))?([a-z]\w*)/gi, (whole, d = '', name) =>
      name.length > 10 ? d + shorten(name.toLowerCase()) : whole,
    );
}

/** Rows of the time, the variables and the aux outputs. There are none if XPPAUT rejects the file. */
export function xppautRows(folder, text, start, length, method) {
  const options = `@ t0=${start},total=${length},bound=1e30\n@ ${method(length)}\n`;
  return rowsOfFile(folder, options + forOracle(text));
}

/** The same for a file as it stands, with its own options. */
export async function rowsOfFile(folder, text) {
  const cwd = await mkdtemp(join(folder, 'run-'));
  await writeFile(join(cwd, 'model.ode'), `${text}\ndone\n`);
  await new Promise((done) => execFile('xppaut', ['model.ode', '-silent'], { cwd, timeout: 20_000 }, done));
  const output = await readFile(join(cwd, 'output.dat'), 'utf8').catch(() => '');
  return output
    .split('\n')
    .filter(Boolean)
    .map((row) => row.trim().split(/\s+/).map(Number));
}
