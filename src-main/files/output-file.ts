import { access, constants, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../src-worker/base/input-error.js';
import { replaceFile } from './atomic-file.js';
import { fileError } from './file-error.js';

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all(
    [a, b].map(async (path) => ({ real: await realpath(path), ...(await stat(path, { bigint: true })) })),
  ).catch(() => []);
  if (!first) return false;
  // A hard link has another path. The inode alone will not do, since some drives give all files the same.
  const isLinked = (['dev', 'ino', 'size', 'mtimeNs'] as const).every(
    (field) => first[field] === second[field],
  );
  return first.real === second.real || (first.ino > 0n && isLinked);
}

/** Refuses, before any long computation, an output that cannot be written or that would replace the input. */
export async function checkOutputFile(path: string, inputPath?: string): Promise<void> {
  const output = await stat(path).catch(() => undefined);
  if (output?.isDirectory()) throw fileError('write', path, { code: 'EISDIR' });
  if (output?.isFile() && inputPath && (await isSameFile(path, inputPath)))
    throw new InputError(`Cannot write ${path}: it is the input file.`);
  await access(output ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** Writes piece by piece, so that a large export is never one string. A write that fails leaves the old file. */
export async function writeOutputFile(path: string, pieces: Iterable<string>): Promise<void> {
  if (await canBeReplaced(path)) return void (await replaceFile(path, pieces, 'anything'));
  await writeFile(path, pieces).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** A pipe, a device, the file behind /dev/stdout, and a file in a closed folder can only be written in place. */
async function canBeReplaced(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return true;
  if (!found.isFile() || /^\/(dev\/(std|fd\/)|proc\/)/.test(resolve(path))) return false;
  return access(dirname(await realpath(path)), constants.W_OK).then(
    () => true,
    () => false,
  );
}
