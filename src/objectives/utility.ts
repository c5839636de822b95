// The greatest sum of concave utilities. The duality bound of assembly/proof proves it.
import type { Run } from "../kernel/slices.js";
import type { Job, MethodRun, Outcome } from "../methods/job.js";
import { invalid } from "../problem/checks.js";
import { type Certified, fill } from "../proof/routes.js";

export function* maximiseUtility(job: Job, method: MethodRun): Run<Outcome & { point: Certified }> {
  if (job.network.net.sessions === 0) return { point: { routes: job.prover.found, gap: 0 }, shortfall: "stalled" };
  const outcome = yield* method(job);
  const point = outcome.point ?? (job.budget.interruption() && (yield* roughAnswer(job)));
  if (point) return { ...outcome, point };
  invalid(
    "problem",
    "its utilities are beyond the range of floating point. Use a unit in which the capacities are near 1.",
  );
}

/** For a method that was stopped before it had a point: one search, and even shares of the links. */
function* roughAnswer({ network, prover }: Job): Run<Certified | undefined> {
  const { net } = network;
  const { run } = network.kernel;
  const routes = prover.found;
  routes.price.set(net.capacity.map((capacity) => 1 / capacity));
  run.wantBelow(net.ref, Infinity);
  yield* prover.price(routes);
  run.shareEvenly(net.ref, routes.ref);
  fill(network, routes);
  run.matchSpend(net.ref, routes.ref);
  prover.certify(routes);
  return prover.best;
}
