import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../../src-worker/input-error.js';
import { fileError } from './file-error.js';

/** Refuses, before any long computation, an output that cannot be written or that would replace the input. */
export async function checkOutputFile(path: string, inputPath?: string): Promise<void> {
  const [output, input] = await Promise.all(
    [path, inputPath].map((file) => (file ? stat(file, { bigint: true }).catch(() => undefined) : undefined)),
  );
  if (output?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  if (output?.isFile() && output.ino === input?.ino && output.dev === input.dev) {
    throw new InputError(`Cannot write ${path}: it is the input file.`);
  }
  await access(output ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** Writes piece by piece, so that a large export is never one string. */
export async function writeOutputFile(path: string, pieces: Iterable<string>): Promise<void> {
  await writeFile(path, pieces).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}
