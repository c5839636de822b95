// The traffic matrices in a file, one at a time. A file of many is never held whole, unless its form demands that.
import { faultOf } from "../batch/messages.js";
import { NPY, readNpy, readNpyHeader } from "../formats/containers/npy.js";
import { startsWith } from "../formats/containers/unpack.js";
import { ZIP } from "../formats/containers/zip.js";
import { openFiles } from "../formats/detect.js";
import { isEmptyLine, kindOfLine, type Matrix, matrixOfLine } from "../formats/series.js";
import { OPENING_LINES, splitSeveral } from "../formats/several.js";
import { mayHoldDemands } from "../formats/sort.js";
import { countMatrices } from "../formats/tables/bare.js";
import { refuseFile, Source, wideEncoding } from "../formats/text/source.js";
import type { Known, ReadOptions } from "../formats/types.js";
import type { SeriesItem } from "../studies/series.js";
import { type Chunks, chunksOf, fileError, gather, linesOf, nameOf, peek } from "./input.js";
import { note } from "./terminal.js";

/** Bytes that a number may take in a line of text. */
const CELL_BYTES = 64;
/** A file that starts so is no table, and a worker reads it. */
const OTHER_FORMAT = /^\s*([<{?]|%%|(DEMANDS|NODES)\s+\d)/;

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

/** The first so many lines are titles and headings. */
async function* fromLines(name: string, chunks: Chunks, nodes: number, titles: number): AsyncGenerator<Matrix> {
  let left = titles;
  for await (const { number, bytes } of linesOf(chunks)) {
    const line = bytes?.toString() ?? refuseFile(name, `line ${number} is longer than the limit.`);
    if (isEmptyLine(line)) continue;
    if (left-- > 0) note(`${name} line ${number}: took it for a title or for headings.`);
    else yield matrixOfLine(`${name} line ${number}`, line, nodes);
  }
}

function* fromTables(name: string, content: Uint8Array, options: ReadOptions, known: Known): Generator<Matrix> {
  const opened = openFiles({ name, content }, options);
  for (const file of opened) {
    const { source, format } = file;
    const isSheet = source.title !== undefined;
    const mayBeSeries = format === "csv" && (file.holds === "demands" || !isSheet || file.holds === undefined);
    const several = mayBeSeries ? splitSeveral(source, options, known) : undefined;
    if (several) yield* several;
    else if (!isSheet) yield { name, file: content };
    else if (opened.length === 1 || mayHoldDemands(file, known))
      yield { name: source.name, sheet: source.text, title: source.title, lines: source.lines };
    else note(`passed over ${source.name}, which holds no demands.`);
  }
}

async function* fromFile(path: string, options: ReadOptions, known: Known): AsyncGenerator<Matrix> {
  const [name, nodes] = [nameOf(path), known.ids.length];
  const [start, chunks] = await peek(
    chunksOf(path),
    Math.min(1 << 27, 4096 + OPENING_LINES * CELL_BYTES * nodes * nodes),
  );
  const text = startsWith(start, ZIP) ? "" : new TextDecoder(wideEncoding(start)).decode(start);
  const opening = text.split(/\r\n?|\n/, 100).filter((line) => !isEmptyLine(line));
  const kinds = opening.slice(0, OPENING_LINES).map((line) => kindOfLine(line, nodes));
  const first = kinds.indexOf("matrix");
  // Headings may name the pairs, so a table with those is read whole. A bad line above the first matrix is no title.
  const titles = opening
    .slice(0, first)
    .filter((line, i) => kinds[i] === "numbering" || /^\W*\p{L}/u.test(line)).length;
  if (startsWith(start, NPY)) yield* fromNpy(name, start, chunks, nodes);
  else if (first >= 0 && !kinds.slice(0, first).includes("headings")) yield* fromLines(name, chunks, nodes, titles);
  else if (OTHER_FORMAT.test(text)) yield { name, file: new Uint8Array(await gather(name, chunks)) };
  else yield* fromTables(name, new Uint8Array(await gather(name, chunks)), options, known);
}

/** A file that cannot be read, or read on, gives one fault in its place. */
export async function* matricesOf(path: string, options: ReadOptions, known: Known): AsyncGenerator<SeriesItem> {
  try {
    for await (const matrix of fromFile(path, options, known)) yield { name: matrix.name, matrix };
  } catch (error) {
    yield { name: nameOf(path), matrix: faultOf(fileError(path, error)) };
  }
}
