// The traffic matrices in a file, one at a time. A file of many is never held whole, unless its form demands that.
import { faultOf } from "../batch/messages.js";
import type { SeriesItem } from "../batch/series.js";
import { NPY, readNpy, readNpyHeader } from "../formats/containers/npy.js";
import { refuseFile, startsWith } from "../formats/containers/unpack.js";
import { readWorkbook } from "../formats/containers/workbook.js";
import { isEmptyLine, isFlatMatrix, type Matrix } from "../formats/series.js";
import { countMatrices } from "../formats/tables/bare.js";
import { Source, wideEncoding } from "../formats/text/source.js";
import { type Chunks, chunksOf, fileError, gather, linesOf, nameOf, peek } from "./input.js";

/** Bytes that a number may take in a line of text. */
const CELL_BYTES = 64;
/** The lines among which a flattened matrix is looked for. */
const OPENING_LINES = 3;

async function* fromNpy(name: string, start: Buffer, chunks: Chunks, nodes: number): AsyncGenerator<Matrix> {
  const { shape, start: first, width, isFortran, decode } = readNpyHeader(name, start);
  const count = countMatrices(new Source({ name, content: "" }), shape, nodes);
  const named = (i: number, numbers: Float64Array): Matrix => ({ name: count === 1 ? name : `${name}[${i}]`, numbers });
  const cells = nodes * nodes;
  if (isFortran) {
    const { values } = readNpy(name, await gather(name, chunks));
    for (let i = 0; i < count; i++) yield named(i, values.slice(i * cells, (i + 1) * cells));
    return;
  }
  let [parts, size, skip, i] = [[] as Buffer[], -first, first, 0];
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size < width * cells) continue;
    let rest = Buffer.concat(parts).subarray(skip);
    for (; rest.length >= width * cells && i < count; rest = rest.subarray(width * cells))
      yield named(i++, decode(rest.subarray(0, width * cells)));
    [parts, size, skip] = [[rest], rest.length, 0];
    if (i === count && size > 0) break;
  }
  if (i < count || size > 0)
    refuseFile(name, `does not hold the ${count} matrices that its shape says. Get the whole file.`);
}

async function* fromLines(name: string, chunks: Chunks): AsyncGenerator<Matrix> {
  for await (const { number, bytes } of linesOf(chunks)) {
    const line = bytes?.toString() ?? refuseFile(name, `line ${number} is longer than the limit.`);
    if (!isEmptyLine(line)) yield { name: `${name} line ${number}`, line };
  }
}

async function* fromFile(path: string, nodes: number): AsyncGenerator<Matrix> {
  const name = nameOf(path);
  const [start, chunks] = await peek(
    chunksOf(path),
    Math.min(1 << 27, 4096 + OPENING_LINES * CELL_BYTES * nodes * nodes),
  );
  const opening = new TextDecoder(wideEncoding(start)).decode(start).split(/\r\n?|\n/, 100);
  const isFlat = opening
    .filter((line) => !isEmptyLine(line))
    .slice(0, OPENING_LINES)
    .some((line) => isFlatMatrix(line, nodes));
  if (startsWith(start, NPY)) yield* fromNpy(name, start, chunks, nodes);
  else if (isFlat) yield* fromLines(name, chunks);
  else if (!startsWith(start, "PK\x03\x04")) yield { name, file: new Uint8Array(await gather(name, chunks)) };
  else {
    const sheets = readWorkbook(name, await gather(name, chunks));
    if (sheets.length === 0) refuseFile(name, "is empty. Give a workbook with a matrix on each sheet.");
    for (const { name: own, text, title } of sheets) yield { name: own, sheet: text, title };
  }
}

/** A file that cannot be read, or read on, gives one fault in its place. */
export async function* matricesOf(path: string, nodes: number): AsyncGenerator<SeriesItem> {
  try {
    for await (const matrix of fromFile(path, nodes)) yield { name: matrix.name, matrix };
  } catch (error) {
    yield { name: nameOf(path), matrix: faultOf(fileError(path, error)) };
  }
}
