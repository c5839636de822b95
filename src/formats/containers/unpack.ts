// A file's bytes without gzip, and the binary files that are none of ours. The limit on size applies to the unpacked bytes.
import { refuseFile, refuseLargeFile } from "../text/source.js";
import { Gunzip, GZIP } from "./gzip.js";

const MOST_LAYERS = 3;

export const startsWith = (bytes: Uint8Array, mark: string): boolean =>
  [...mark].every((c, i) => bytes[i] === c.charCodeAt(0));

/** The first pass finds the size, so that the pieces need not be held beside the whole. */
function gunzip(name: string, bytes: Uint8Array): Uint8Array {
  const pass = (whole?: Uint8Array): number => {
    const stream = new Gunzip(name);
    let size = 0;
    for (const piece of stream.push(bytes)) {
      whole?.set(piece, size);
      size += piece.length;
      refuseLargeFile(name, size);
    }
    stream.end();
    return size;
  };
  const whole = new Uint8Array(pass());
  pass(whole);
  return whole;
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
  for (let layer = 0; layer < MOST_LAYERS && startsWith(bytes, GZIP); layer++) bytes = gunzip(name, bytes);
  for (const [mark, reason] of FOREIGN) if (startsWith(bytes, mark)) refuseFile(name, reason);
  return bytes;
}
