// Standard output and standard error, progress, and Ctrl-C.
import { once } from "node:events";
import { SingleBar } from "cli-progress";
import { printable } from "../text.js";

export const EXIT = { optimal: 0, failed: 1, badInput: 2, stoppedShort: 3, infeasible: 4, interrupted: 130 };

/** Writes a result, and waits if the reader is slow. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function writeJson(value: unknown): Promise<void> {
  return write(`${printable(JSON.stringify(value))}\n`);
}

/** Lines that a terminal shows as they are. */
export function inert(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Writes to standard error. A URL typed in the wrong place would be echoed there, so its password is taken out. */
export function tell(text: string): void {
  let safe = text;
  for (const argument of process.argv) {
    const secret = /rediss?:\/*([^/].*)@/is.exec(argument)?.[1];
    if (secret) safe = safe.replaceAll(secret, "***");
  }
  process.stderr.write(inert(safe.replace(/(rediss?:\/\/)[^\s@"]*…/gi, "$1…")));
}

export function note(text: string): void {
  tell(`note: ${text}\n`);
}

/** Aborts at the first Ctrl-C. A second one ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
  return controller.signal;
}

/** Milliseconds before progress shows, so that quick work prints none. */
const QUIET = 300;

/** A line of progress, shown only on a terminal. */
export class ProgressLine {
  private bar: SingleBar | undefined;
  private hasNoted = false;
  private readonly began = performance.now();

  constructor(private readonly enabled = true) {}

  /** Without a fraction there is no bar, only the text. */
  update(text: string, fraction?: number): void {
    if (!this.enabled || !process.stderr.isTTY || performance.now() - this.began < QUIET) return;
    if (!this.bar) {
      const format = `${fraction === undefined ? "" : "[{bar}] "}{text}  {duration_formatted}`;
      this.bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true, gracefulExit: false });
      this.bar.start(1, 0, { text });
    }
    this.bar.update(Math.min(1, Math.max(0, fraction || 0)), { text });
  }

  noteOnce(text: string): void {
    if (this.hasNoted) return;
    this.hasNoted = true;
    this.clear();
    note(text);
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
