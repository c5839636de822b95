// The greatest sum of concave utilities. The duality bound of assembly/proof proves it.
import type { Run } from "../kernel/slices.js";
import type { Job, MethodRun, Outcome } from "../methods/job.js";
import { pathNewton } from "../methods/path/path-newton.js";
import { invalid } from "../problem/checks.js";
import { type Certified, copyProof, fill, reserve, shrink } from "../proof/routes.js";
import { dropAndRecertify } from "../proof/tidy.js";
import { FIRST_SHARE } from "./costed.js";
import { settle } from "./settle.js";
import { ROOMY, shortenByNewton } from "./shorten-utility.js";
import { reroute, simplexAt } from "./shortest.js";

/** Each walk to a vertex after the first only follows the dust of the one before, so few are ever needed. */
const MAX_WALKS = 8;

export function* maximiseUtility(job: Job, method: MethodRun, tiedMethod: (job: Job) => MethodRun): Run<Outcome> {
  const { settings } = job;
  const hasRoom = settings.shortest && settings.tolerance >= ROOMY;
  const outcome = yield* method(
    hasRoom ? { ...job, settings: { ...settings, tolerance: FIRST_SHARE * settings.tolerance } } : job,
  );
  outcome.point ??= yield* roughAnswer(job);
  if (!outcome.point) {
    invalid(
      "problem",
      "its utilities are beyond the range of floating point. Use a unit in which the capacities are near 1.",
    );
  }
  if (outcome.point.gap <= settings.tolerance && job.network.model.shape.isSteep) {
    const isByPaths = !outcome.point.flows && (settings.method ?? "path-newton") === "path-newton";
    Object.assign(outcome, yield* settle(job, outcome.point, isByPaths ? pathNewton : undefined));
  }
  const shortened = settings.shortest && (yield* shortenByNewton(job, tiedMethod, outcome.point));
  const point = shortened || outcome.point;
  const mustShorten = Boolean(settings.shortest && !shortened);
  return settings.sparse || mustShorten ? yield* rerouted(job, point, outcome, mustShorten) : { ...outcome, point };
}

/** The point's rates at a vertex, of least cost if that is asked. Dropping dust takes links off full, which can leave room for one more walk. */
function* rerouted(job: Job, start: Certified, outcome: Outcome, isShortest: boolean): Run<Outcome> {
  const { network, settings, prover, budget } = job;
  const { net } = network;
  const { run } = network.kernel;
  let point: Certified = start;
  for (let walks = 1; ; walks++) {
    const routes = copyProof(network, point.routes);
    const isCut = !(yield* reroute(simplexAt(job, point), routes, isShortest));
    shrink(network, routes);
    // The bound stands, so what rounding has cost the rates joins the gap.
    const lost = Math.max(0, run.sumUtility(net.ref, point.routes.ref) - run.sumUtility(net.ref, routes.ref));
    if (!(lost <= settings.tolerance * routes.spend)) return { ...outcome, point, isCut: true };
    routes.absoluteGap += lost;
    const gap = point.gap + (lost && lost / routes.spend);
    const result = { ...outcome, point: { routes, gap }, isCut, shortfall: budget.exhaustion() ?? outcome.shortfall };
    if (isCut || walks === MAX_WALKS || !(gap <= settings.tolerance)) return result;
    const copy = reserve(network, copyProof(network, routes), run.pathCount(routes.ref), run.hopCount(routes.ref));
    run.copyPaths(routes.ref, copy.ref);
    point = yield* dropAndRecertify(prover, { routes: copy, gap }, settings.tolerance);
    if (!(point.gap <= settings.tolerance) || run.pathCount(copy.ref) === run.pathCount(routes.ref)) return result;
  }
}

/** For a method that ended before it had a point: one search, and even shares of the links. */
function* roughAnswer({ network, prover }: Job): Run<Certified | undefined> {
  const { net } = network;
  const { run } = network.kernel;
  const { found } = prover;
  found.price.set(net.capacity.map((capacity) => 1 / capacity));
  run.wantBelow(net.ref, Infinity);
  yield* prover.price(found);
  run.shareEvenly(net.ref, found.ref);
  const routes = prover.copyFound();
  fill(network, routes);
  run.matchSpend(net.ref, routes.ref);
  prover.certify(routes);
  return prover.best;
}
