// The iteration log: a table for each engine that runs.
import type { Bounds } from "../proof/incumbents/incumbent.js";
import { counted } from "../text.js";

/** Each engine's first so many reports get a row. After those, one in so many does. */
const FULL_ROWS = 100;

const WIDTHS = [9, 16, 16, 9, 9];

const row = (...cells: string[]): string => cells.map((cell, i) => cell.padStart(WIDTHS[i])).join("");

export class Log {
  private reports = 0;

  constructor(
    readonly write: (line: string) => void,
    private readonly progress: { readonly iterations: number; readonly elapsed: number },
  ) {}

  beginEngine(subproblem: string, engine: string, tolerance: number): void {
    this.reports = 0;
    this.write(`Subproblem ${subproblem}, by engine ${engine}, to a gap of ${tolerance.toExponential(1)}`);
  }

  iteration({ value, bound, gap }: Bounds): void {
    if (this.reports === 0) this.write(row("iteration", "value", "bound", "gap", "ms"));
    if (++this.reports > FULL_ROWS && this.reports % FULL_ROWS > 0) return;
    const { iterations, elapsed } = this.progress;
    const [shownValue, shownBound] = [value, bound].map((own) => own.toExponential(7));
    this.write(row(String(iterations), shownValue, shownBound, gap.toExponential(1), elapsed.toFixed(1)));
  }

  endEngine(engine: string, reason: string, iterations: number): void {
    this.write(`Engine ${engine} ended after ${counted(iterations, "iteration")}: ${reason}`);
  }
}

export function describeStatus(status: string, { value, bound, gap }: Bounds): string {
  return `Status ${status}: value ${value.toExponential(7)}, bound ${bound.toExponential(7)}, gap ${gap.toExponential(1)}`;
}
