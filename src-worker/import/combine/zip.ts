/** Reads single entries of a zip in memory. fflate's own reader checks neither a checksum nor a stated size. */
import { Inflate } from 'fflate';
import { InputError } from '../../base/input-error.js';
import { decodeText, MAX_TEXT_MIB } from '../decode-text.js';

const MIB = 2 ** 20;
const MAX_UNPACKED_MIB = 128;
const MAX_ENTRIES = 10_000;
/** Deflate expands at most a thousandfold, so a piece of this size cannot exhaust the memory. */
const PIECE_BYTES = 16_384;
/** The marks with which the records begin, from PKWARE's APPNOTE. */
const [ENTRY, END, LOCATOR_64] = [0x02014b50, 0x06054b50, 0x07064b50];
const [STORED, DEFLATED] = [0, 8];
/** A field with this value stands in the entry's Zip64 record instead. */
const ELSEWHERE = 0xffffffff;

interface ZipEntry {
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

export const isZip = (bytes: Uint8Array): boolean => [0x50, 0x4b, 3, 4].every((byte, i) => bytes[i] === byte);

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});
const crc32 = (bytes: Uint8Array): number =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) >>> 0;

export class Zip {
  /** Of two entries with one name the later counts, as it would after unpacking. */
  private readonly entries = new Map<string, ZipEntry>();
  private readonly texts = new Map<string, string>();
  private readonly view: DataView;
  private unpacked = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    try {
      this.readDirectory();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new InputError('The archive is damaged or cut short: its list of files cannot be read.');
    }
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  text(name: string): string | undefined {
    const entry = this.entries.get(name);
    if (entry && !this.texts.has(name)) this.texts.set(name, decodeText(this.unpack(name, entry)));
    return this.texts.get(name);
  }

  private readonly short = (at: number): number => this.view.getUint16(at, true);
  private readonly word = (at: number): number => this.view.getUint32(at, true);
  private readonly long = (at: number): number => Number(this.view.getBigUint64(at, true));

  private readDirectory(): void {
    const { short, word, long } = this;
    let end = this.bytes.length - 22;
    while (word(end) !== END) end--;
    const end64 = word(end - 20) === LOCATOR_64 ? long(end - 12) : undefined;
    const count = end64 ? long(end64 + 32) : short(end + 10);
    if (count > MAX_ENTRIES) throw new InputError(`An archive may have at most ${MAX_ENTRIES} files.`);
    for (let [i, at] = [0, end64 ? long(end64 + 48) : word(end + 16)]; i < count; i++) {
      if (word(at) !== ENTRY) throw new RangeError();
      const extras = at + 46 + short(at + 28);
      const comment = extras + short(at + 30);
      let wide = extras;
      while (wide < comment && short(wide) !== 1) wide += 4 + short(wide + 2);
      const [size, packedSize, offset] = [24, 20, 42].map((field) =>
        word(at + field) === ELSEWHERE ? long((wide += 8) - 4) : word(at + field),
      );
      const name = decodeText(this.bytes.subarray(at + 46, extras));
      this.entries.set(
        name
          .replaceAll('\\', '/')
          .replace(/^(?:\.?\/)+/, '')
          .normalize(),
        {
          isEncrypted: (short(at + 8) & 1) === 1,
          method: short(at + 10),
          checksum: word(at + 16),
          size,
          packedSize,
          offset,
        },
      );
      at = comment + short(at + 32);
    }
  }

  private unpack(name: string, entry: ZipEntry): Uint8Array {
    const refuse = (reason: string): never => {
      throw new InputError(`${JSON.stringify(name)} in the archive ${reason}.`);
    };
    if (entry.isEncrypted) refuse('needs a password. Pack it without one');
    if (entry.method !== STORED && entry.method !== DEFLATED)
      refuse('is packed by a method other than Deflate. Pack it as an ordinary zip');
    if (entry.size > MAX_TEXT_MIB * MIB) refuse(`unpacks to more than the limit of ${MAX_TEXT_MIB} MiB`);
    if ((this.unpacked += Math.max(entry.size, entry.packedSize)) > MAX_UNPACKED_MIB * MIB)
      refuse(`brings what is unpacked past the limit of ${MAX_UNPACKED_MIB} MiB`);
    const bytes = this.inflate(entry);
    return bytes && crc32(bytes) === entry.checksum ? bytes : refuse('is damaged');
  }

  /** Nothing if the data are faulty, or outgrow their stated size. */
  private inflate({ method, size, packedSize, offset }: ZipEntry): Uint8Array | undefined {
    try {
      const start = offset + 30 + this.short(offset + 26) + this.short(offset + 28);
      const packed = this.bytes.subarray(start, start + packedSize);
      if (method === STORED) return packed.subarray(0, size);
      const bytes = new Uint8Array(size);
      let filled = 0;
      const stream = new Inflate((piece) => bytes.set(piece, (filled += piece.length) - piece.length));
      for (let at = 0; at < packed.length; at += PIECE_BYTES)
        stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
      return bytes;
    } catch {
      return undefined;
    }
  }
}
