// The entries of a zip archive, by its central directory, each checked against its checksum.
import { refuseFile, refuseLargeFile } from "../text/source.js";
import { Gunzip } from "./gzip.js";

export const ZIP = "PK\x03\x04";

const KIND = "zip archive or workbook";
const DIRECTORY_END = 0x06054b50;
const WIDE_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** A size or an offset of this value stands in the entry's extra field, in 64 bits. */
const WIDE = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** The most bytes in one of deflate's stored blocks. */
const BLOCK = 0xffff;

interface Entry {
  method: number;
  checksum: number;
  size: number;
  packed: Uint8Array;
}

function readEntries(bytes: Uint8Array): Map<string, Entry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  let end = bytes.length - 22;
  while (long(end) !== DIRECTORY_END) end--;
  const start = end >= 20 && long(end - 20) === WIDE_LOCATOR ? long(long(end - 12) + 48) : long(end + 16);
  const entries = new Map<string, Entry>();
  for (let at = start; long(at) === DIRECTORY_ENTRY; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    let extra = at + 46 + short(at + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extra));
    const fields = [long(at + 24), long(at + 20), long(at + 42)];
    while (fields.includes(WIDE) && short(extra) !== 1) extra += 4 + short(extra + 2);
    let wide = 0;
    const [size, packedSize, header] = fields.map((field) =>
      field === WIDE ? Number(view.getBigUint64(extra + 4 + 8 * wide++, true)) : field,
    );
    const first = header + 30 + short(header + 26) + short(header + 28);
    const packed = bytes.subarray(first, first + packedSize);
    entries.set(partName(name), { method: short(at + 10), checksum: long(at + 16), size, packed });
  }
  return entries;
}

/** Parts' names differ neither by letter case nor by percent-encoding. */
function partName(name: string): string {
  const decoded = name.replace(/(%[\da-f]{2})+/gi, (code) =>
    new TextDecoder().decode(Uint8Array.from(code.slice(1).split("%"), (pair) => Number.parseInt(pair, 16))),
  );
  return decoded.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

/** The entry as a member of a gzip file, which has the same checksum and the same deflate inside. */
function* asGzip({ method, checksum, size, packed }: Entry): Generator<Uint8Array> {
  yield Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  if (method === DEFLATED) yield packed;
  for (let at = 0; method === STORED && at <= packed.length; at += BLOCK) {
    const block = packed.subarray(at, at + BLOCK);
    const { length } = block;
    yield* [Uint8Array.of(Number(length < BLOCK), length, length >> 8, ~length, ~length >> 8), block];
  }
  yield Uint8Array.from([checksum, size].flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));
}

export class Zip {
  private readonly entries: Map<string, Entry>;
  /** The bytes of the entries that have been asked for. */
  private unpacked = 0;

  constructor(
    protected readonly name: string,
    bytes: Uint8Array,
  ) {
    try {
      this.entries = readEntries(bytes);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      refuseFile(name, `is a damaged ${KIND} (its directory is missing or cut short). Get the whole file.`);
    }
  }

  has(path: string): boolean {
    return this.entries.has(partName(path));
  }

  *pieces(path: string): Generator<Uint8Array> {
    const { name } = this;
    const entry =
      this.entries.get(partName(path)) ??
      refuseFile(name, `is a damaged ${KIND} (it lacks ${path}). Get the whole file.`);
    if (entry.method !== STORED && entry.method !== DEFLATED)
      refuseFile(name, "is packed in a way other than deflate. Save it again as .xlsx.");
    refuseLargeFile(name, this.unpacked + entry.size);
    const stream = new Gunzip(name, KIND);
    for (const input of asGzip(entry)) {
      for (const piece of stream.push(input)) {
        this.unpacked += piece.length;
        refuseLargeFile(name, this.unpacked);
        yield piece;
      }
    }
    stream.end();
  }
}
