import type { Status } from "../solution/types.js";
import type { Settings } from "./options.js";

/** A method under way. It yields wherever an asynchronous caller may let other work run. */
export type Run<Result> = Generator<void, Result, void>;

/** Counts a solve's iterations and time, and says when it must stop. */
export class Budget {
  iterations = 0;
  sweeps: number | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly began: number,
    /** Whether the caller makes use of a yield. Unused ones are a cost that small solves feel. */
    readonly canPause: boolean,
  ) {}

  get elapsed(): number {
    return performance.now() - this.began;
  }

  /** Why work must stop now, even inside an iteration. */
  interruption(): Status | undefined {
    const { signal, timeLimit } = this.settings;
    if (signal?.aborted) return "cancelled";
    return timeLimit !== undefined && this.elapsed >= timeLimit ? "time-limit" : undefined;
  }

  /** Why no further iteration may begin. */
  exhaustion(): Status | undefined {
    return this.interruption() ?? (this.iterations >= this.settings.maxIterations ? "iteration-limit" : undefined);
  }
}
