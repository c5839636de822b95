// Gzip and zip, and the binary files that are none of ours. The limit on size applies to the unpacked bytes.
import { Gunzip, unzipSync } from "fflate";
import { FairflowError } from "../../errors.js";
import { messageOf, printable } from "../../text.js";
import { refuseLargeFile } from "../text/source.js";

/** Deflate gives at most a thousand times its input, so a piece of this size cannot run far past the limit. */
const PIECE = 16_384;
const MOST_LAYERS = 3;

export function refuseFile(name: string, reason: string): never {
  throw new FairflowError("invalid-file", printable(name), reason);
}

export const startsWith = (bytes: Uint8Array, mark: string): boolean =>
  [...mark].every((c, i) => bytes[i] === c.charCodeAt(0));

function damaged(name: string, kind: string, error: unknown): never {
  if (error instanceof FairflowError) throw error;
  refuseFile(name, `is a damaged ${kind} (${printable(messageOf(error))}). Get the whole file.`);
}

function gunzip(name: string, bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    size += piece.length;
    refuseLargeFile(name, size);
    pieces.push(piece);
  });
  try {
    for (let at = 0; at < bytes.length; at += PIECE)
      stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  } catch (error) {
    damaged(name, "gzip file", error);
  }
  const whole = new Uint8Array(size);
  for (let i = 0, at = 0; i < pieces.length; at += pieces[i++].length) whole.set(pieces[i], at);
  return whole;
}

/** The entries of a zip archive that are `wanted`. */
export function unzip(name: string, bytes: Uint8Array, wanted: RegExp): Record<string, Uint8Array> {
  let size = 0;
  try {
    return unzipSync(bytes, {
      filter: (entry) => {
        size += wanted.test(entry.name) ? entry.originalSize : 0;
        refuseLargeFile(name, size);
        return wanted.test(entry.name);
      },
    });
  } catch (error) {
    damaged(name, "zip archive or workbook", error);
  }
}

const PICKLE =
  "is a Python pickle, which could run code and is never loaded. In Python, save a graph with write_graphml, or a matrix with numpy.save.";
const FOREIGN: [mark: string, reason: string][] = [
  ...["\x02", "\x03", "\x04", "\x05"].map((protocol): [string, string] => [`\x80${protocol}`, PICKLE]),
  ...["(dp0\n", "(lp0\n", "ccopy_reg\n", "cnumpy."].map((mark): [string, string] => [mark, PICKLE]),
  ["\xd0\xcf\x11\xe0", "is an old or locked Excel workbook. Save it as .xlsx without a password, or as CSV."],
  ["PAR1", "is a Parquet file. Save it as CSV."],
  ["SQLite format", "is an SQLite database. Export its links and its demands as CSV."],
  ["\x89HDF", "is an HDF5 or OMX file. Save the matrix with numpy.save, or as CSV."],
  ...["BZh9", "\xfd7zXZ", "\x28\xb5\x2f\xfd"].map((mark): [string, string] => [
    mark,
    "is packed in a way other than gzip. Unpack it.",
  ]),
];

/** A file's bytes without any gzip around them. */
export function unpack(name: string, packed: Uint8Array): Uint8Array {
  let bytes = packed;
  refuseLargeFile(name, bytes.length);
  for (let layer = 0; layer < MOST_LAYERS && startsWith(bytes, "\x1f\x8b"); layer++) bytes = gunzip(name, bytes);
  for (const [mark, reason] of FOREIGN) if (startsWith(bytes, mark)) refuseFile(name, reason);
  return bytes;
}
