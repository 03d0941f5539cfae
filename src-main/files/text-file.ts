import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../src-worker/input-error.js';
import { fileError } from './file-error.js';

const MAX_TEXT_MIB = 32;
const MAX_TEXT_BYTES = MAX_TEXT_MIB * 2 ** 20;

/** Reads a user's text file, in UTF-8, UTF-16 with a byte-order mark or Latin-1, and gives it `\n` line ends. */
export async function readTextFile(path: string): Promise<string> {
  // Reading stops just past the limit, since a pipe has no size to ask for.
  const bytes = await buffer(createReadStream(path, { end: MAX_TEXT_BYTES })).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`Cannot read ${path}: it is larger than the limit of ${MAX_TEXT_MIB} MiB.`);
  }
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError(`Cannot read ${path}: it is not a text file.`);
  return text.replace(/\r\n?/g, '\n');
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : bytes.toString('latin1');
}
