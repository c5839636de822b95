// The site of one process: nothing to send, and a budget to heed.
import { SLICE } from "../../kernel/budget.js";
import { Done, type Run } from "../../kernel/slices.js";
import type { Job } from "../job.js";
import type { ArcBlock } from "./arc-block.js";
import type { Site } from "./site.js";

/** About the nanoseconds of a sweep for each link or node and commodity. */
const SWEEP_WORK = 1.25;
/**
 * About the nanoseconds of one round of a flood, for each link or node and commodity. Unlike a sweep, a flood is scalar
 * code.
 */
const FLOOD_WORK = 4;

export class WholeNetwork implements Site {
  readonly kernel: Site["kernel"];
  readonly net: Site["net"];
  readonly sessions: number;
  private readonly pairs: number;

  constructor(
    readonly job: Job,
    readonly arc: ArcBlock,
  ) {
    ({ kernel: this.kernel, net: this.net } = job.network);
    this.sessions = arc.sessions;
    this.pairs = (arc.links + arc.nodes) * arc.commodities;
  }

  /** The sweeps that make one slice of work. */
  get slice(): number {
    return Math.ceil(SLICE / (SWEEP_WORK * this.pairs));
  }

  combine(sums: number[], maxima: number[] = []): Run<number[]> {
    return new Done(sums.concat(maxima));
  }

  *flood(_: Float64Array[], relax: () => boolean): Run<boolean> {
    const { budget } = this.job;
    while (relax()) if (budget.charge(FLOOD_WORK * this.pairs) && !(yield* budget.pause())) return false;
    return true;
  }

  *sweep(count: number, momentum: number, stride: number): Run<boolean> {
    for (let left = count; left > 0; left -= this.slice) {
      const sweeps = Math.min(left, this.slice);
      this.kernel.run.sweep(this.arc.ref, sweeps, momentum, stride);
      if (!(yield* this.count(sweeps))) return false;
    }
    return true;
  }

  /** Counts sweeps that were made. Returns false if the solve must stop. */
  count(sweeps: number): Run<boolean> {
    const { budget } = this.job;
    budget.sweeps = (budget.sweeps ?? 0) + sweeps;
    return budget.charge(SWEEP_WORK * this.pairs * sweeps) ? budget.pause() : new Done(true);
  }
}
