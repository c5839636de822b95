// Files and standard input, whole or by lines.

import { createReadStream, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { badOption, FairflowError } from "../errors.js";
import { type InputFile, type ReadOptions, readNetwork } from "../formats/index.js";
import { MAX_BYTES, refuseLargeFile, wideEncoding } from "../formats/source.js";
import type { Objective, Problem } from "../index.js";
import { ALPHA, isAlpha } from "../problem/checks.js";
import { messageOf, printable } from "../text.js";
import { note } from "./terminal.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file. Check the path.",
  EISDIR: "is a folder. Name a file in it.",
  EACCES: "permission denied.",
};

export const nameOf = (path: string): string => (path === "-" ? "standard input" : path);

export function fileError(path: string, error: unknown): FairflowError {
  const cause = CAUSES[(error as { code?: string }).code ?? ""] ?? messageOf(error);
  return new FairflowError("invalid-file", printable(nameOf(path)), cause);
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

export const openStream = (path: string): Readable => (path === "-" ? process.stdin : createReadStream(path));

async function* chunksOf(path: string, stream: Readable): AsyncGenerator<Buffer> {
  try {
    yield* stream;
  } catch (error) {
    throw fileError(path, error);
  }
}

export async function readWhole(path: string): Promise<InputFile> {
  const name = nameOf(path);
  refuseLargeFile(name, sizeOf(path) ?? 0);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(path, openStream(path))) {
    size += chunk.length;
    refuseLargeFile(name, size);
    chunks.push(chunk);
  }
  return { name, content: Buffer.concat(chunks) };
}

export interface InputFlags extends ReadOptions {
  alpha?: number;
  objective?: Objective;
}

export async function loadProblem(paths: (string | undefined)[], flags: InputFlags): Promise<Problem> {
  const { format, demands, defaultCapacity, allPairs, undirected, decimal, alpha } = flags;
  if (paths[0] === "-" && paths[1] === "-") badOption("DEMANDS", "standard input can be only one of the two files.");
  if (alpha !== undefined && !isAlpha(alpha)) badOption("alpha", `must be ${ALPHA}, but is ${alpha}.`);
  const files = await Promise.all(paths.filter((path) => path !== undefined).map(readWhole));
  const { problem, notes } = readNetwork(files, { format, demands, defaultCapacity, allPairs, undirected, decimal });
  notes.forEach(note);
  if (flags.objective) problem.objective = flags.objective;
  if (alpha !== undefined && (problem.objective ?? "utility") !== "utility")
    badOption("alpha", `applies to the objective "utility", not to "${problem.objective}".`);
  if (alpha !== undefined) for (const session of problem.sessions) session.alpha = alpha;
  return problem;
}

export interface Line {
  number: number;
  /** Nothing for a line past the size limit. */
  text: string | undefined;
  /** How far into the input it ends, about. */
  bytes: number;
}

/** The lines that are not blank, read no faster than they are taken. */
export async function* readLines(path: string, stream: Readable): AsyncGenerator<Line> {
  let decoder: TextDecoder | undefined;
  let pending: string | undefined = "";
  let [number, bytes, afterReturn] = [1, 0, false];
  for await (const chunk of chunksOf(path, stream)) {
    decoder ??= new TextDecoder(wideEncoding(chunk) ?? "utf-8");
    const text: string = decoder.decode(chunk, { stream: true });
    const parts = text.slice(afterReturn && text[0] === "\n" ? 1 : 0).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    bytes += chunk.length;
    for (const [i, part] of parts.entries()) {
      pending = pending === undefined || pending.length + part.length > MAX_BYTES ? undefined : pending + part;
      if (i === parts.length - 1) break;
      if (pending?.trim() !== "") yield { number, text: pending, bytes };
      [pending, number] = ["", number + 1];
    }
  }
  if (pending?.trim() !== "") yield { number, text: pending, bytes };
}
