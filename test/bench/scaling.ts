/** How time per step and memory grow with the size of Lorenz-96, and with the end time. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { formatCount, formatSeconds, NO_VALUE } from '../../src-worker/base/format.js';
import type { RunSpec } from '../../src-worker/base/types.js';
import { workerPath } from '../support/built.js';
import { modelText } from './cases.js';
import { run } from './engine.js';
import { atMost, type Report } from './report.js';

export const SCALED_SCHEMES = ['hmm0+1', 'auto', 'radau'];
const [EPS, T_END, TOLERANCE, DT] = [0.001, 2, 1e-6, 0.01];
const SIZES = [36, 360, 3600];
/** Linear growth is a factor of 10 from one size to the next; caches may add half of that. */
const LINEAR = 15;
/** Ample for the largest run on a slow machine. */
const CAP_SECONDS = 60;

function specOf(scheme: string, K: number, tEnd: number): RunSpec {
  const problem = { model: modelText('lorenz96'), parameters: { eps: EPS, K }, tEnd, samples: 2 };
  return { problem, scheme, settings: scheme.startsWith('hmm') ? { dt: DT } : { tol: TOLERANCE } };
}

/** How far one solve raises the peak resident memory of a fresh process that has loaded the worker. */
function megabytes(spec: RunSpec): number {
  const script = `
    const { default: runTask } = await import(process.argv[1]);
    const before = process.resourceUsage().maxRSS;
    const task = { kind: 'run', spec: JSON.parse(process.argv[2]) };
    const { result } = runTask({ task, begun: new Int32Array(1), cancelled: new Int32Array(1), share: new Float32Array(1) });
    console.log(result?.status === 'ok' ? (process.resourceUsage().maxRSS - before) / 1024 : NaN);`;
  const args = [pathToFileURL(workerPath).href, JSON.stringify({ ...spec, repeat: 0 })];
  // Through a shell, since a process inherits the peak of the one that forked it.
  const command = ['-c', '"$@"; exit', 'sh', process.execPath, '--input-type=module', '-e', script, ...args];
  return parseFloat(execFileSync('sh', command, { encoding: 'utf8' }));
}

export async function scaling(schemes: string[]): Promise<Report> {
  const rows = [['Scheme', 'K', 'T', 'Steps', 'Time per step', 'Memory']];
  const checks = [];
  for (const scheme of schemes) {
    const measure = async (K: number, tEnd: number) => {
      const spec = specOf(scheme, K, tEnd);
      const result = await run(spec, CAP_SECONDS);
      const place = [scheme, formatCount(K), String(tEnd)];
      if (typeof result === 'string') {
        rows.push([...place, result, NO_VALUE, NO_VALUE]);
        return { perStep: NaN, memory: NaN };
      }
      const { seconds, steps } = result.cost;
      const [perStep, memory] = [seconds / steps, megabytes(spec)];
      rows.push([...place, formatCount(steps), formatSeconds(perStep), `${formatCount(memory)} MB`]);
      return { perStep, memory };
    };
    const bySize = [];
    for (const K of SIZES) bySize.push(await measure(K, T_END));
    const [small, middle, large] = bySize;
    const long = await measure(SIZES[1], 10 * T_END);
    const growth = (of: 'perStep' | 'memory') => Math.max(middle[of] / small[of], large[of] / middle[of]);
    checks.push(
      atMost(`${scheme}, growth of the time per step for 10 times K`, growth('perStep'), LINEAR),
      atMost(`${scheme}, growth of memory for 10 times K`, growth('memory'), LINEAR),
      atMost(`${scheme}, growth of memory for 10 times T`, long.memory / middle.memory, 1.1),
    );
  }
  return { name: 'scaling', title: 'Large models', rows, checks };
}
