/** `optimal` means `gap <= tolerance`. With any other status the solution is still feasible and certified. */
export type Status = "optimal" | "iteration-limit" | "time-limit" | "cancelled" | "stalled";

export interface Limits {
  maxIterations: number;
  timeLimit?: number;
  signal?: { readonly aborted: boolean };
}

/** Counts a solve's iterations and time, and says when it must stop. */
export class Budget {
  iterations = 0;
  sweeps: number | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly began: number,
    /** Whether the caller makes use of a yield. Unused ones are a cost that small solves feel. */
    readonly canPause: boolean,
  ) {}

  get elapsed(): number {
    return performance.now() - this.began;
  }

  /** Why work must stop now, even inside an iteration. */
  interruption(): Status | undefined {
    const { signal, timeLimit } = this.limits;
    if (signal?.aborted) return "cancelled";
    return timeLimit !== undefined && this.elapsed >= timeLimit ? "time-limit" : undefined;
  }

  /** Why no further iteration may begin. */
  exhaustion(): Status | undefined {
    return this.interruption() ?? (this.iterations >= this.limits.maxIterations ? "iteration-limit" : undefined);
  }
}
