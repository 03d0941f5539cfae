import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { cliPath } from './built.js';

/** No test's own limit can end a call that blocks its thread. */
export const UNLESS_HUNG = { encoding: 'utf8', timeout: 110_000, killSignal: 'SIGKILL' };

/** Ways to call the built command in a folder. A line is split at its spaces. */
export function commandLineIn(cwd) {
  const argsOf = (line) => [cliPath, ...line.split(' ')];
  const cli = (line) => spawnSync(process.execPath, argsOf(line), { cwd, ...UNLESS_HUNG });
  function json(line, exitCode = 0) {
    const { status, stdout, stderr } = cli(`${line} --json`);
    expect(status, stderr).toBe(exitCode);
    return JSON.parse(stdout);
  }
  function start(line, nodeFlags = [], env = {}) {
    const child = spawn(process.execPath, [...nodeFlags, ...argsOf(line)], {
      cwd,
      env: { ...process.env, ...env },
    });
    const heard = { stdout: '', stderr: '' };
    for (const name of Object.keys(heard))
      child[name].setEncoding('utf8').on('data', (text) => (heard[name] += text));
    const ended = once(child, 'close').then(([status]) => ({ status, ...heard }));
    return { child, ended };
  }
  return { cli, json, start };
}

/** No two computations take exactly the same time, so equal times show that a result was kept. */
export const timesOf = (runs) => runs.map(({ cost }) => cost.seconds);
