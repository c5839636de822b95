// Standard output, and files that are replaced whole or not at all.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FairflowError } from "../errors.js";
import { printable } from "../text.js";
import { causeOf, fileError } from "./input.js";
import { inert } from "./terminal.js";

/** A result could not be written. */
export class OutputError extends Error {
  constructor(place: string, cause: unknown, outcome: string) {
    super(`${printable(place)}: ${causeOf(cause)} ${outcome}`);
  }
}

type Piece = string | Uint8Array;

/** Milliseconds that an interrupted command gives its reader to take a line that is begun. */
const GRACE = 500;

/** One call may write only a part, when the disk or a limit is reached. The next then fails. */
function writeAll(descriptor: number, piece: Piece): void {
  const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(descriptor, bytes, done);
}

async function writeOut(piece: Piece): Promise<void> {
  // Node's own stream for a file takes a part for the whole.
  if (fs.fstatSync(1).isFile()) return writeAll(1, piece);
  const shown = process.stdout.isTTY && typeof piece === "string" ? inert(piece) : piece;
  await new Promise<void>((resolve, reject) =>
    process.stdout.write(shown, (error) => (error ? reject(error) : resolve())),
  );
}

/** Waits for a slow reader, unless `signal` aborts. Returns false if the reader has had enough, as `head` does. */
export function print(pieces: Iterable<Piece>, signal?: AbortSignal): Promise<boolean> {
  const writeEach = async (): Promise<boolean> => {
    for (const piece of pieces) {
      const error = await writeOut(piece).catch((thrown: NodeJS.ErrnoException) => thrown);
      if (error?.code === "EPIPE" || error?.code === "ECONNRESET") return false;
      if (error) throw new OutputError("standard output", error, "The output is incomplete.");
    }
    return true;
  };
  return new Promise((resolve, reject) => {
    const giveUp = (): unknown => sleep(GRACE, false).then(resolve);
    signal?.addEventListener("abort", giveUp);
    writeEach()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", giveUp));
  });
}

export const jsonLine = (value: unknown): string => `${printable(JSON.stringify(value))}\n`;

const statOf = (path: string): fs.Stats | undefined =>
  path === "-" ? fs.fstatSync(0) : fs.statSync(path, { throwIfNoEntry: false });

/** Makes the files' folders, and refuses what could not be replaced. It is called first, so that no solve is lost to it. */
export function checkTargets(paths: string[], inputs: string[]): void {
  for (const path of paths) {
    const refuse = (reason: string): FairflowError => new FairflowError("invalid-file", printable(path), reason);
    let old: fs.Stats | undefined;
    try {
      fs.mkdirSync(dirname(path), { recursive: true });
      old = statOf(path);
      for (const place of old ? [path, dirname(fs.realpathSync(path))] : [dirname(path)])
        fs.accessSync(place, fs.constants.W_OK);
    } catch (error) {
      throw fileError(path, error);
    }
    if (inputs.map(statOf).some((input) => old && input?.ino === old.ino && input.dev === old.dev))
      throw refuse("is an input, and would be written over. Write somewhere else.");
    if (old && !old.isFile()) throw refuse("is there already, and is not a plain file. Write somewhere else.");
  }
}

/** Writes each file beside its place, and renames them only when all are whole. */
export function replaceFiles(files: [path: string, pieces: Iterable<Piece>][]): void {
  const written: [draft: string, place: string][] = [];
  let current = "";
  try {
    for (const [path, pieces] of files) {
      current = path;
      const old = statOf(path);
      const place = old ? fs.realpathSync(path) : path;
      const draft = join(dirname(place), `.${basename(place)}.${process.pid}.part`);
      const descriptor = fs.openSync(draft, "wx", old?.mode);
      written.push([draft, place]);
      try {
        for (const piece of pieces) writeAll(descriptor, piece);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    }
    for (const [draft, place] of written) {
      current = place;
      fs.renameSync(draft, place);
    }
  } catch (error) {
    const isUntouched = written.every(([draft]) => fs.existsSync(draft));
    for (const [draft] of written) fs.rmSync(draft, { force: true });
    throw new OutputError(current, error, isUntouched ? "No file was changed." : "The files before it were replaced.");
  }
}
