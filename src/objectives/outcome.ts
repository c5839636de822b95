// What every objective gives back, and how it tells of its progress.
import type { Status } from "../kernel/budget.js";
import type { Progress } from "../methods/settings.js";
import type { LinearObjective } from "../problem/types.js";
import type { Levels } from "../proof/incumbents/max-min.js";
import type { Certified, Score } from "../proof/routes.js";
import type { Context, Request } from "../subproblems/solve.js";

/** A point with its value and bound, in the problem's units. */
export interface Outcome extends Score {
  status: Status;
  point: Certified;
  /** Whether bushes found the rates or the routes. */
  isByBushes: boolean;
  /** Absent for a utility. */
  objective?: LinearObjective;
  levels?: Levels;
  /** The sessions whose rates the gap says too little of. */
  unsettled?: number;
}

/** A point is optimal if its gap is within the tolerance, and every stage that was asked for `isCompleted`. */
export function statusOf({ settings, budget }: Context, gap: number, isCompleted = true): Status {
  return isCompleted && gap <= settings.tolerance ? "optimal" : (budget.exhaustion() ?? "stalled");
}

/** Passes a subproblem's standings on to `onIteration` as those of that objective. */
export function reporter({ settings, budget }: Context, objective?: LinearObjective): Request["onBounds"] {
  const { onIteration } = settings;
  return (
    onIteration &&
    (({ value, bound, gap, levels }) =>
      onIteration({
        iteration: budget.iterations,
        gap,
        ...(objective ? { objective, value } : { utility: value }),
        bound,
        elapsed: budget.elapsed,
        ...(budget.sweeps !== undefined && { sweeps: budget.sweeps }),
        ...(levels !== undefined && { levels }),
      } as Progress))
  );
}
