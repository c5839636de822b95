import type { Run } from "./slices.js";

/** `optimal` means `gap <= tolerance`. `infeasible` is for the demands of `least-cost`. With any other
 * status the solution is still feasible and certified. */
export type Status = "optimal" | "iteration-limit" | "time-limit" | "cancelled" | "stalled" | "infeasible";

export interface Limits {
  timeLimit?: number;
  signal?: { readonly aborted: boolean };
}

/** Work between two looks at the clock: some milliseconds. Work is counted, so that no result rests on the clock. */
export const SLICE = 5e6;

/** Counts a solve's iterations and time, and says when it must stop. */
export class Budget {
  iterations = 0;
  sweeps: number | undefined;
  /** All that was charged. */
  work = 0;
  /** The `work` at which engines that started warm hand over to those of a cold solve. */
  warmLimit = Infinity;
  private sincePause = 0;

  constructor(
    private limits: Limits,
    private began: number,
    /** Whether the caller makes use of a yield. Unused ones are a cost that small solves feel. */
    readonly canPause: boolean,
    public maxIterations: number,
  ) {}

  /** Counts another solve from its start, for engines that outlast one. */
  restart(limits: Limits, began: number, maxIterations: number): void {
    this.limits = limits;
    this.began = began;
    this.maxIterations = maxIterations;
    this.iterations = this.work = this.sincePause = 0;
  }

  get elapsed(): number {
    return performance.now() - this.began;
  }

  /** Why work must stop now, even inside an iteration. */
  interruption(): "cancelled" | "time-limit" | undefined {
    const { signal, timeLimit } = this.limits;
    if (signal?.aborted) return "cancelled";
    return timeLimit !== undefined && this.elapsed >= timeLimit ? "time-limit" : undefined;
  }

  /** Counts work, in about nanoseconds, and says whether it is time to `pause`. */
  charge(work: number): boolean {
    this.work += work;
    return this.isPauseDue(work);
  }

  /** The same for this thread's part of work that is counted as a whole. */
  isPauseDue(work: number): boolean {
    this.sincePause += work;
    return this.sincePause >= SLICE;
  }

  /** Lets other work run. Returns false if this solve must stop. */
  *pause(): Run<boolean> {
    this.sincePause = 0;
    yield;
    return !this.interruption();
  }

  /** Does `count` items in slices of about equal `work`. Returns false if it had to stop. */
  *inSlices(count: number, work: number, doSlice: (from: number, to: number) => void): Run<boolean> {
    const size = Math.ceil((count * SLICE) / work);
    for (let from = 0; from < count; from += size) {
      const to = Math.min(count, from + size);
      doSlice(from, to);
      if (this.charge((work * (to - from)) / count) && !(yield* this.pause())) return false;
    }
    return true;
  }

  /** Why no further iteration may begin. */
  exhaustion(): "cancelled" | "time-limit" | "iteration-limit" | undefined {
    return this.interruption() ?? (this.iterations >= this.maxIterations ? "iteration-limit" : undefined);
  }
}
