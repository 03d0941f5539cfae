import { strFromU8, strToU8 } from 'fflate';
import { InputError } from '../base/input-error.js';

/** A bound on memory, chosen far above the size of a written model. */
export const MAX_TEXT_MIB = 32;
const DOS_END_MARK = '\x1a';

/** Bytes 0x80 to 0x9F of Windows-1252, which is otherwise Latin-1. Some versions of Node's decoder lack them. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** These patterns match bytes, each read as one Latin-1 character. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const SEQUENCE_OR_STRAY = new RegExp(`${SEQUENCE.source}|[\\x80-\\x9f]`, 'g');
/** UTF-8 that Latin-1 does not form by chance, as it does in `ß²`: a mark, accents, Greek, signs, or two in a row. */
const SURELY_UTF8 = new RegExp(
  `^\\xef\\xbb\\xbf|[\\xc2\\xc3\\xce\\xcf][\\x80-\\xbf]|\\xe2[\\x80-\\xbf]{2}|(?:${SEQUENCE.source}){2}`,
);

/** A user's text file, in any common encoding, with `\n` line ends. */
export function textOfFile(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_MIB * 2 ** 20)
    throw new InputError(`it is larger than the limit of ${MAX_TEXT_MIB} MiB.`);
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError('it is not a text file.');
  return (text.endsWith(DOS_END_MARK) ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Text in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = utf16Order(bytes);
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : asUtf8(bytes);
  if (text !== undefined) return text;
  // A file that has been through two editors may hold both UTF-8 and single bytes.
  const raw = strFromU8(bytes, true);
  if (!SURELY_UTF8.test(raw)) return raw.replace(/[\x80-\x9f]/g, windowsSign);
  return raw
    .replace(SEQUENCE_OR_STRAY, (found) =>
      found.length > 1 ? strFromU8(strToU8(found, true)) : windowsSign(found),
    )
    .replace(/^\uFEFF/, '');
}

const windowsSign = (byte: string): string => WINDOWS_SIGNS[byte.charCodeAt(0) - 0x80];

/** Without a mark, UTF-16 shows by the zero that is one half of every ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (!bytes.includes(0)) return undefined;
  let excessAtOdd = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === 0) excessAtOdd += i % 2 === 1 ? 1 : -1;
  if (Math.abs(excessAtOdd) <= bytes.length / 8) return undefined;
  return excessAtOdd > 0 ? 'utf-16le' : 'utf-16be';
}
