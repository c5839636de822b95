// A subproblem's incumbent holds its best feasible point and its best bound. Engines offer it points and prices, and it
// alone gives the gap and the verdict.
import type { Network } from "../../kernel/network.js";
import { invalid } from "../../problem/checks.js";
import type { Prover } from "../prover.js";
import type { Certified, Routes, Score } from "../routes.js";

/** How far a subproblem has come, in the problem's units. Under `max-min` it has the levels that are settled. */
export type Bounds = Score & { gap: number; levels?: number };

/** `undecided`: within its tolerance the engine cannot tell whether the demands fit, or what they cost at the very capacities. */
export type Verdict = "optimal" | "undecided" | "stalled";

export abstract class Incumbent {
  /** The best feasible point so far. */
  point: Certified | undefined;
  /** The least gap of any iterate that was offered. Engines steer by it. */
  leastGap = Infinity;

  constructor(
    /** As posed for the subproblem. */
    protected readonly network: Network,
    readonly tolerance: number,
  ) {}

  /** The best point, once an engine has run. Every engine offers a point before it heeds a limit. */
  get best(): Certified {
    const remedy = "Use a unit in which the capacities are near 1.";
    return this.point ?? invalid("problem", `its utilities are beyond the range of floating point. ${remedy}`);
  }

  get gap(): number {
    return this.point?.gap ?? Infinity;
  }

  /** There is none before the first point. */
  abstract get bounds(): Bounds | undefined;

  /** Whether an engine whose present iterate has that gap has nothing left to do. */
  isEnough(gap: number): boolean {
    return gap <= this.tolerance;
  }

  /** On the subproblem, once an engine has gone as far as it can. */
  verdict(): Verdict {
    return this.gap <= this.tolerance ? "optimal" : "stalled";
  }

  /** Whether the routing must not be overwritten. */
  holds(routes: Routes): boolean {
    return routes === this.point?.routes;
  }

  /** The gap of a routing, against the last search. That search must have been at the routing's prices. */
  abstract gapOf(routes: Routes): number;

  /** Certifies an iterate against the last search, and keeps it if it is the best so far. Returns its gap. */
  offer(routes: Routes, flows?: Certified["flows"]): number {
    const gap = this.gapOf(routes);
    this.consider({ routes, gap, flows });
    if (gap < this.leastGap) this.leastGap = gap;
    return gap;
  }

  /** Called when an engine ends. Returns its best iterate, if that is not the point itself. */
  conclude(_prover: Prover): Certified | undefined {
    return undefined;
  }

  protected consider(iterate: Certified): void {
    if (iterate.gap < this.leastGap) this.point = iterate;
  }
}
