// Standard error, progress, and Ctrl-C.
import { SingleBar } from "cli-progress";
import { printable } from "../text.js";

export const EXIT = { optimal: 0, failed: 1, badInput: 2, stoppedShort: 3, infeasible: 4, interrupted: 130 };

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
  try {
    process.stderr.write(inert(safe.replace(/(rediss?:\/\/)[^\s@"]*…/gi, "$1…")));
  } catch {
    // A closed or full standard error is no reason to lose the result.
  }
}

export function note(text: string): void {
  tell(`note: ${text}\n`);
}

/** What may mean a wrong answer. It is told last, where it cannot scroll away. */
export const warnings: string[] = [];

export function tellRemarks(remarks: { notes: string[]; warnings: string[] }): void {
  remarks.notes.filter((text) => !remarks.warnings.includes(text)).forEach(note);
  warnings.push(...remarks.warnings);
}

/** While the work runs, the first Ctrl-C aborts its signal. Otherwise Ctrl-C ends the process at once. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const release = (): unknown => process.off("SIGINT", abort).off("SIGTERM", abort);
  const abort = (): void => {
    release();
    controller.abort();
  };
  process.on("SIGINT", abort).on("SIGTERM", abort);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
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
