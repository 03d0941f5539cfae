/** Reads a zip entry by entry, so that a damaged one costs no other. */
import { createReadStream } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { Unzip, UnzipInflate } from 'fflate';
import yauzl from 'yauzl';
import { formatCount } from '../../src-worker/base/format.js';
import { InputError } from '../../src-worker/base/input-error.js';
import { DOCUMENT_ENTRY, PROJECT_LIMITS, SPARE_ENTRY } from './format.js';

/** Deflate expands at most a thousandfold, so a piece of this size cannot exhaust the memory. */
const SALVAGE_PIECE_BYTES = 16_384;

export interface Archive {
  /** Each reader rejects if its entry is damaged, or larger than it is allowed to be. */
  entries: Map<string, (mostBytes: number) => Promise<Uint8Array>>;
  /** The zip's directory was lost, so entries may be missing. */
  isSalvaged: boolean;
  close(): void;
}

export async function openArchive(path: string): Promise<Archive> {
  try {
    return withoutTopFolder(await openByDirectory(path));
  } catch (error) {
    if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error;
    return salvage(path);
  }
}

/** Whoever unpacks a project and zips the folder again puts the folder's name before every entry. */
function withoutTopFolder(archive: Archive): Archive {
  const { entries } = archive;
  if (entries.has(DOCUMENT_ENTRY) || entries.has(SPARE_ENTRY)) return archive;
  const [document] = [...entries.keys()]
    .filter((name) => name.endsWith(`/${DOCUMENT_ENTRY}`))
    .sort((a, b) => a.length - b.length);
  if (!document) return archive;
  const folder = document.slice(0, -DOCUMENT_ENTRY.length);
  const inside = [...entries].filter(([name]) => name.startsWith(folder));
  return { ...archive, entries: new Map(inside.map(([name, read]) => [name.slice(folder.length), read])) };
}

function requireWithinLimits(entries: number, bytes: number): void {
  if (entries > PROJECT_LIMITS.entries)
    throw new InputError(`It has more than the limit of ${formatCount(PROJECT_LIMITS.entries)} entries.`);
  if (bytes > PROJECT_LIMITS.unpackedBytes)
    throw new InputError(`It unpacks to more than the limit of ${PROJECT_LIMITS.unpackedBytes / 1e9} GB.`);
}

async function openByDirectory(path: string): Promise<Archive> {
  const file = await open(path);
  const entries: Archive['entries'] = new Map();
  const close = (): void => void file.close();
  try {
    const zip = await yauzl.fromFdPromise(file.fd, { autoClose: false, lazyEntries: true });
    requireWithinLimits(zip.entryCount, 0);
    let bytes = 0;
    for (const entry of await listEntries(zip)) {
      requireWithinLimits(0, (bytes += entry.uncompressedSize));
      entries.set(entry.fileName, (mostBytes) => readEntry(zip, file, entry, mostBytes));
    }
  } catch (error) {
    close();
    throw error;
  }
  return { entries, isSalvaged: false, close };
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip
      .on('end', () => resolve(entries))
      .on('error', reject)
      .readEntry();
  });
}

async function readEntry(
  zip: yauzl.ZipFile,
  file: FileHandle,
  entry: yauzl.Entry,
  mostBytes: number,
): Promise<Uint8Array> {
  if (entry.uncompressedSize > mostBytes)
    throw new InputError(`${entry.fileName} is larger than the limit of ${mostBytes / 1e6} MB.`);
  const bytes = await (entry.compressionMethod === 0 ? readStored(zip, file, entry) : readPacked(zip, entry));
  if (crc32(bytes) !== entry.crc32) throw new Error('The checksum is wrong.');
  return bytes;
}

/** One read, where a stream would take several and copy them. */
async function readStored(zip: yauzl.ZipFile, file: FileHandle, entry: yauzl.Entry): Promise<Uint8Array> {
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const bytes = Buffer.allocUnsafe(entry.uncompressedSize);
  const { bytesRead } = await file.read(bytes, { position: fileDataStart });
  return bytes.subarray(0, bytesRead);
}

async function readPacked(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Uint8Array> {
  const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
    zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  return buffer(stream);
}

/** Walks the entries from the front, as far as they are whole: a copy that was cut short has lost only its end. */
async function salvage(path: string): Promise<Archive> {
  const entries: Archive['entries'] = new Map();
  let bytes = 0;
  const unzip = new Unzip((file) => {
    const pieces: Uint8Array[] = [];
    file.ondata = (error, piece, isLast) => {
      if (error) return;
      bytes += piece.length;
      pieces.push(piece);
      if (isLast) entries.set(file.name, async () => Buffer.concat(pieces));
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for await (const piece of createReadStream(path, { highWaterMark: SALVAGE_PIECE_BYTES })) {
    try {
      unzip.push(piece);
    } catch {
      break;
    }
    requireWithinLimits(entries.size, bytes);
  }
  return { entries, isSalvaged: true, close: () => {} };
}
