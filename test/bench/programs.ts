/** Compiles and drives the programs of ./peers, which all answer as harness.h describes. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Instance } from './cases.js';
import { CAP_SECONDS, cutOff, type Session } from './solver.js';

export const peerFile = (name: string) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));
export const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

const folder = mkdtempSync(join(tmpdir(), 'mgt-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
let files = 0;
export const scratchFile = (extension: string) => join(folder, `${files++}${extension}`);

export function compiled(
  source: string,
  { model, eps, tEnd }: Instance,
  flags: string[],
  cap?: number,
): Session {
  const program = scratchFile('');
  const constants = [`-DMODEL="../models/${model}.h"`, `-DEPS=${eps}`, `-DT_END=${tEnd}`];
  execFileSync('cc', ['-O3', ...constants, peerFile(source), ...flags, '-lm', '-o', program]);
  return sessionWith(program, [], cap);
}

export function sessionWith(command: string, args: string[], cap = CAP_SECONDS): Session {
  const start = () => {
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'ignore'] });
    // A program that has died is noticed by the end of its output.
    child.stdin.on('error', () => {});
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    return { child, lines, ready: lines.next() };
  };
  let running: ReturnType<typeof start> | undefined;
  return {
    async solve(tolerance, budget) {
      const { child, lines, ready } = (running ??= start());
      await ready;
      const timer = setTimeout(() => child.kill(), 1000 * (cap + budget));
      child.stdin.write(`${tolerance} ${budget}\n`);
      const line = await lines.next();
      clearTimeout(timer);
      if (line.done || child.killed) {
        running = undefined;
        return child.killed ? cutOff(cap) : 'crashed';
      }
      const [seconds, ...slow] = line.value.split(' ').map(Number);
      return seconds >= 0 ? { seconds, slow } : 'failed';
    },
    close: () => running?.child.kill(),
  };
}
