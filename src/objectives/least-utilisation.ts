// Every demand in full, with the greatest load / capacity as small as can be. That is 1 / the greatest factor on the demands.
import type { WasmKernels } from "../../build/bindings.js";
import type { Run } from "../kernel/slices.js";
import { type Job, type MethodRun, type Outcome, report } from "../methods/job.js";
import { dot } from "../methods/simplex/cheapen.js";
import { raise, startGrowing } from "../methods/simplex/raise.js";
import type { Simplex } from "../methods/simplex/simplex.js";
import { removeCycles } from "../proof/cycles.js";
import { type Certified, copyProof, createRoutes, type Routes } from "../proof/routes.js";
import { countFull, FIRST_SHARE, MANY_FULL, ROOM_AIMED, ROOM_USED, routeCheaply } from "./costed.js";
import { costsOf, gapOf, mayStopAt, reroute, simplexAt } from "./shortest.js";

/** A bound this near 1 does not prove that the demands cannot fit. */
const ROUNDING = 1e-9;

/** The demands times some factor on a routing that fits, or as a method left them; and the best proof of their limit. */
export interface Balanced {
  point: Certified;
  /** Where a simplex found it. */
  simplex?: Simplex;
  /** Where Newton's method did: the method that goes on from it. */
  method?: MethodRun;
}

/** Raises the factor by the simplex method, to its greatest or, if it `endsAtOne`, to no more than 1. */
function* balanceBySimplex(job: Job, endsAtOne: boolean): Run<Balanced> {
  const { network, prover } = job;
  const { net } = network;
  const [demands, costs] = [net.maxRate.slice(), costsOf(network)];
  const simplex = yield* startGrowing(job, costs, demands, endsAtOne);
  const routes = createRoutes(network, 0, 0);
  const takeProof = (): boolean => {
    const bound = dot(demands, net.cheapest) / dot(net.capacity, prover.found.price);
    if (bound > routes.objectiveBound) {
      routes.objectiveBound = bound;
      routes.price.set(prover.found.price);
    }
    const score = { value: 1 / simplex.state.factor, bound: routes.objectiveBound };
    if (job.budget.iterations > 0 && !endsAtOne) report(job, { ...score, gap: gapOf(score) });
    return mayStopAt(job, gapOf(score)) && !(endsAtOne && score.bound <= 1);
  };
  takeProof();
  yield* raise(simplex, takeProof);
  return { point: { routes: simplex.unload(routes), gap: Infinity }, simplex };
}

/** Balances the demands by Newton's method, and if that stalls, or leaves open whether they fit, by the simplex method. */
export function* balance(job: Job, method: MethodRun, mustFit = false): Run<Balanced> {
  const { settings, budget, prover } = job;
  const tolerance = (settings.shortest === false ? 1 : FIRST_SHARE) * settings.tolerance;
  const { point, resume = method } = yield* method({ ...job, settings: { ...settings, tolerance } });
  if (point) {
    const isOpen = mustFit && point.routes.objectiveValue > 1 && point.routes.objectiveBound <= 1 + ROUNDING;
    const isShort = point.gap > settings.tolerance && settings.method !== "bush-newton";
    if (budget.exhaustion() || !(isOpen || isShort)) return { point, method: resume };
  }
  prover.best = undefined;
  return yield* balanceBySimplex(job, mustFit);
}

/** Scales a routing's paths to the demands, and sets its value. */
export function scaleToDemands({ network: { kernel, net } }: Job, routes: Routes): void {
  (kernel.run as WasmKernels).meetDemands(net.ref, routes.ref);
  const { capacity } = net;
  routes.objectiveValue = routes.load.reduce((most, load, l) => Math.max(most, load / capacity[l]), 0);
}

/** Shortens a balanced routing, or at least rids an interior point of its dust. Bushes have none, and stay if they can. */
function* straighten(job: Job, { point, simplex, method }: Balanced): Run<{ point: Certified; isCut: boolean }> {
  const { settings, budget, network } = job;
  const { objectiveValue: value, objectiveBound: bound } = point.routes;
  const isShortest = settings.shortest ?? true;
  const highest = (ROOM_USED * bound) / (1 - settings.tolerance) + (1 - ROOM_USED) * value;
  const costed =
    isShortest && method && !budget.exhaustion()
      ? yield* routeCheaply(job, method, point.routes, value + ROOM_AIMED * (highest - value), highest)
      : undefined;
  const start = costed?.point ?? point;
  start.routes.price.set(point.routes.price);
  [start.routes.objectiveValue, start.routes.objectiveBound] = [costed?.utilisation ?? value, bound];
  const isDone = !isShortest || (costed !== undefined && start.gap <= settings.tolerance);
  if (
    budget.exhaustion() ||
    (isDone && !settings.sparse && !simplex && (start.flows || countFull(job, start.routes) > MANY_FULL))
  ) {
    if (!start.flows) removeCycles(job.prover, start.routes);
    if (!start.flows) scaleToDemands(job, start.routes);
    return { point: start, isCut: !isDone };
  }
  const routes = copyProof(network, start.routes);
  const isCut = !(yield* reroute(
    simplex ?? simplexAt(job, start, start.routes.objectiveValue),
    routes,
    !isDone,
    costed,
  ));
  scaleToDemands(job, routes);
  return { point: { routes, gap: 0 }, isCut };
}

/** The answer of `least-utilisation` from a balanced routing. */
export function* finishUtilisation(job: Job, balanced: Balanced): Run<Outcome> {
  const { budget, network } = job;
  const { point, isCut } = yield* straighten(job, balanced);
  const { routes, flows } = point;
  const value = routes.objectiveValue;
  routes.objectiveBound = Math.min(value, routes.objectiveBound);
  // A price is then the fall in the utilisation that one more unit of capacity would bring.
  const scale = value / dot(network.net.capacity, routes.price);
  routes.price.set(routes.price.map((price) => (price > 0 ? price * scale : 0)));
  const gap = gapOf({ value, bound: routes.objectiveBound });
  return {
    point: { routes, gap, flows },
    shortfall: budget.exhaustion() ?? "stalled",
    isCut,
    objective: "least-utilisation",
  };
}

export function* leastUtilisation(job: Job, method: MethodRun): Run<Outcome> {
  return yield* finishUtilisation(job, yield* balance(job, method));
}
