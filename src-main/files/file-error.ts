import { InputError } from '../../src-worker/base/input-error.js';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EEXIST', 'it is a file, not a folder'],
  ['ENOTDIR', 'a part of its path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EBUSY', 'another program is holding it'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'it would be larger than the system allows'],
]);

/** Puts an error of the file system into plain words that name the file. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${action} ${path}: ${REASONS.get(code) ?? message}.`, { cause: error });
}
