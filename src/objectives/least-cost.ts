// Every demand in full, within the capacities, at the least Σ cost load. The first stage makes the demands fit.
import type { Run } from "../kernel/slices.js";
import { type Job, type MethodRun, type Outcome, report } from "../methods/job.js";
import { cheapen, dot } from "../methods/simplex/cheapen.js";
import { removeCycles } from "../proof/cycles.js";
import { routeCheaply } from "./costed.js";
import { balance, finishUtilisation, scaleToDemands } from "./least-utilisation.js";
import { costsOf, gapOf, mayStopAt, simplexAt } from "./shortest.js";

/** Newton's method aims this share of the tolerance under the capacities. */
const ROOM = 0.2;
/** A greater utilisation is no rounding error. */
const FITTING = 1 + 1e-7;

export function* leastCost(job: Job, method: MethodRun): Run<Outcome> {
  const { network, budget } = job;
  const { net, units } = network;
  const balanced = yield* balance(job, method, true);
  const { routes } = balanced.point;
  if (balanced.simplex ? balanced.simplex.state.growing > 0 : routes.objectiveValue > 1) {
    const outcome = yield* finishUtilisation(job, balanced);
    return { ...outcome, isCut: true, shortfall: routes.objectiveBound > 1 ? "infeasible" : outcome.shortfall };
  }
  const scale = Math.max(routes.objectiveValue, 1 - ROOM * job.settings.tolerance);
  const costed = balanced.method && (yield* routeCheaply(job, balanced.method, routes, scale, 1));
  const simplex = balanced.simplex ?? simplexAt(job, costed?.point ?? balanced.point);
  const costs = costsOf(network);
  const proof = yield* cheapen(
    simplex,
    costs,
    net.maxRate.slice(),
    (score) => {
      const gap = gapOf(score);
      if (budget.exhaustion()) return true;
      budget.iterations++;
      report(job, { value: score.value * units.rate, bound: score.bound * units.rate, gap });
      return mayStopAt(job, gap, costed !== undefined);
    },
    costed,
  );
  removeCycles(job.prover, simplex.unload(routes));
  scaleToDemands(job, routes);
  const isCut = routes.objectiveValue > FITTING;
  const value = dot(costs, routes.load) * units.rate;
  const bound = Math.min(value, proof.bound * units.rate);
  [routes.objectiveValue, routes.objectiveBound] = [value, bound];
  routes.price.set(proof.prices);
  return { point: { routes, gap: gapOf({ value, bound }) }, isCut, shortfall: budget.exhaustion() ?? "stalled" };
}
