// What an engine's ending means for each kind of subproblem, whichever engine it was.
import type { MinCost } from "../kernel/subproblem.js";
import type { Ending, Job, Standing } from "../methods/job.js";
import type { CostProof } from "../proof/cost.js";
import { removeCycles, withPaths } from "../proof/cycles.js";
import { type Certified, linearGap, scoreUtility } from "../proof/routes.js";
import type { Handover } from "./engines.js";
import { pathsFit } from "./suitability.js";

/** A bound this near 1 does not prove that the demands cannot fit. */
const ROUNDING = 1e-9;

/** The best point's value, bound and gap. A cost is in the kernel's unit of rate, and the others in the problem's. */
export function scoreOf({ network, subproblem, prover: { best, costs } }: Job): Standing | undefined {
  if (costs) return { value: costs.value, bound: costs.bound, gap: costs.gap };
  if (!best) return undefined;
  if (subproblem.kind === "utility") return { gap: best.gap, ...scoreUtility(network, best.routes) };
  const score = { value: best.routes.objectiveValue, bound: best.routes.objectiveBound };
  return { ...score, gap: linearGap(score) };
}

export function concludeEngine(job: Job, ending: Ending & Handover): Handover {
  const { subproblem, prover } = job;
  const { point, reason, simplex } = ending;
  if (prover.costs) return concludeCost(job, prover.costs, ending);
  if (subproblem.kind !== "concurrent-flow" || !subproblem.endsAtFit || !point || simplex) return ending;
  const isOpen = point.routes.objectiveValue > 1 && point.routes.objectiveBound <= 1 + ROUNDING;
  return reason === "optimal" && isOpen ? { ...ending, reason: "undecided" } : ending;
}

/** The point is the cheapest routing that fits. Where the engine's best does not, that is handed on as the `last`. */
function concludeCost({ network, subproblem, prover }: Job, costs: CostProof, ending: Ending & Handover): Handover {
  const { point, simplex } = ending;
  prover.best = undefined;
  for (const own of [point, ending.last]) if (own) prover.release(own.routes);
  const isAsCheap = (own: Certified): boolean =>
    ending.reason === "optimal" || costs.costOf(own.routes) <= costs.costOf(costs.fitting.routes);
  if (point && (simplex ? isAsCheap(point) : costs.shareOfFitting(point.routes) === 0)) costs.fitting = point;
  else if (point && !simplex && pathsFit(network)) {
    withPaths(prover, costs.fitting);
    const routes = costs.mix(withPaths(prover, point));
    removeCycles(prover, routes);
    costs.fitting = { routes, gap: 0 };
  }
  costs.value = costs.costOf(costs.fitting.routes);
  // Newton's method aims under the capacities. Where the cost rises steeply with that, its optimum is not the problem's.
  const isOpen = !simplex && costs.gap > (subproblem as MinCost).mostGap;
  return {
    reason: ending.reason === "optimal" && isOpen ? "undecided" : ending.reason,
    point: { ...costs.fitting, gap: costs.gap },
    last: ending.last ?? point,
    simplex: costs.fitting === point ? simplex : undefined,
  };
}
