// Files and standard input, whole or as they come.
import { createReadStream, statSync } from "node:fs";
import { FairflowError } from "../errors.js";
import { Gunzip, GZIP } from "../formats/containers/gzip.js";
import { startsWith, unpack } from "../formats/containers/unpack.js";
import { FEED, RETURN } from "../formats/text/empty-rows.js";
import { MAX_BYTES, refuseLargeFile, wideEncoding } from "../formats/text/source.js";
import type { InputFile } from "../formats/types.js";
import { messageOf, printable } from "../text.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file. Check the path.",
  EISDIR: "is a folder. Name a file in it.",
  ENOTDIR: "a file stands where its folder should be.",
  EEXIST: "a file stands where its folder should be.",
  EACCES: "permission denied.",
  ENOSPC: "the disk is full.",
  EDQUOT: "the disk quota is used up.",
  EFBIG: "has reached the limit on a file's size.",
};

/** Fewer, larger reads leave more of the cores to the solves. */
const READ_SIZE = 1 << 20;

export type Chunks = AsyncIterable<Buffer>;

export const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

export const causeOf = (error: unknown): string =>
  CAUSES[(error as { code?: string }).code ?? ""] ?? `${messageOf(error)}.`;

export function fileError(path: string, error: unknown): FairflowError {
  return error instanceof FairflowError
    ? error
    : new FairflowError("invalid-file", printable(nameOf(path)), causeOf(error));
}

/** The size of a plain file. */
export function sizeOf(path: string): number | undefined {
  try {
    const stats = path === "-" ? undefined : statSync(path);
    return stats?.isFile() ? stats.size : undefined;
  } catch (error) {
    throw fileError(path, error);
  }
}

/** The first chunks, until they are `enough` or there are no more; and then all the chunks, those included. */
export async function peek(chunks: Chunks, enough: number): Promise<[start: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  const first: Buffer[] = [];
  for (let size = 0; size < enough; size += first[first.length - 1].length) {
    const { done, value } = await iterator.next();
    if (done) break;
    first.push(value);
  }
  const start = Buffer.concat(first);
  async function* all(): Chunks {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [start, all()];
}

async function* rawChunks(path: string, onRead?: (bytes: number) => void): Chunks {
  const stream = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: READ_SIZE });
  try {
    for await (const chunk of stream) {
      onRead?.(stream.bytesRead);
      yield chunk;
    }
  } catch (error) {
    throw fileError(path, error);
  } finally {
    stream.destroy();
  }
}

/** A file's bytes, without any gzip around them. `onRead` hears how many of the file's own have been read. */
export async function* chunksOf(path: string, onRead?: (bytes: number) => void): Chunks {
  const [start, all] = await peek(rawChunks(path, onRead), GZIP.length);
  if (!startsWith(start, GZIP)) return yield* all;
  const stream = new Gunzip(nameOf(path));
  for await (const chunk of all)
    for (const piece of stream.push(chunk)) yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
  stream.end();
}

export async function gather(name: string, chunks: Chunks): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    refuseLargeFile(name, size);
    all.push(chunk);
  }
  return Buffer.concat(all);
}

export async function readWhole(path: string): Promise<InputFile> {
  const name = nameOf(path);
  refuseLargeFile(name, sizeOf(path) ?? 0);
  return { name, content: unpack(name, await gather(name, rawChunks(path))) };
}

export interface Line {
  number: number;
  /** In UTF-8. Nothing for a line past the size limit. */
  bytes: Buffer | undefined;
}

function isBlank(bytes: Buffer): boolean {
  return !(bytes[0] > 32 && bytes[0] < 128) && bytes.toString().trim() === "";
}

/** The lines that are not blank, read no faster than they are taken. They stay bytes, which cross to a thread cheaply. */
export async function* linesOf(chunks: Chunks): AsyncGenerator<Line> {
  const [start, all] = await peek(chunks, 4);
  const encoding = wideEncoding(start);
  const decoder = encoding && new TextDecoder(encoding);
  let [parts, size, number, afterReturn] = [[] as Buffer[], 0, 1, false];
  const take = (): Line => ({
    number,
    bytes: size > MAX_BYTES ? undefined : parts.length === 1 ? parts[0] : Buffer.concat(parts),
  });
  for await (const raw of all) {
    const chunk = decoder ? Buffer.from(decoder.decode(raw, { stream: true })) : raw;
    const find = (byte: number, from: number): number => (chunk.indexOf(byte, from) + 1 || chunk.length + 1) - 1;
    for (let at = 0, feed = -1, back = -1; at < chunk.length; ) {
      if (feed < at) feed = find(FEED, at);
      if (back < at) back = find(RETURN, at);
      const end = Math.min(feed, back);
      const isSecondHalf = afterReturn && feed === at;
      afterReturn = chunk[end] === RETURN;
      size += end - at;
      if (size <= MAX_BYTES) parts.push(chunk.subarray(at, end));
      at = end + 1;
      if (end === chunk.length || isSecondHalf) continue;
      const line = take();
      if (!line.bytes || !isBlank(line.bytes)) yield line;
      [parts, size, number] = [[], 0, number + 1];
    }
  }
  const line = take();
  if (!line.bytes || !isBlank(line.bytes)) yield line;
}
