import { loadKernel } from "../kernel/kernel.js";
import type { SolverOptions } from "../kernel/types.js";
import type { Objective, ProblemInput } from "../problem/types.js";
import { type Tracker, trackerOn } from "./tracker.js";

/** A tracker of a copy of the problem, with memory of its own. The options are those of `createSolver`. */
export function createTracker<O extends Objective = Objective>(
  problem: ProblemInput<O>,
  options?: SolverOptions,
): Promise<Tracker<O>> {
  return trackerOn(problem, () => loadKernel(options));
}
