// Liu and Sherali's distributed Newton method, in one process. docs/methods.md has the mathematics.
import type { Run } from "../../kernel/slices.js";
import { refuseLargeSystem } from "../../linear/cholesky.js";
import { Prover } from "../../proof/prover.js";
import { scoreUtility } from "../../proof/routes.js";
import { type Ending, endAt, type Job } from "../job.js";
import { ArcSetup } from "./arc-setup.js";
import { BarrierScheme } from "./barrier/scheme.js";
import { BestPoint } from "./best-point.js";
import { solveDualDirectly } from "./direct.js";
import { conjugateGradients, directSolver } from "./primal-dual/central.js";
import { Chebyshev } from "./primal-dual/chebyshev.js";
import { PrimalDualScheme } from "./primal-dual/scheme.js";
import { isWorthProving, type Scheme, type Talk } from "./site.js";
import { WholeNetwork } from "./whole-network.js";

/** The scheme and the dual solver that the settings ask for. */
export function createScheme(site: WholeNetwork): Scheme {
  const { kernel, arc, job } = site;
  const { scheme, dual } = job.settings;
  if (scheme === "barrier") {
    const direct = (): Run<boolean> =>
      solveDualDirectly(kernel, arc, () => kernel.run.findDirection(arc.ref), job.budget);
    return new BarrierScheme(site, job.settings, dual === "direct" ? direct : undefined);
  }
  if (dual === "splitting") return new PrimalDualScheme(site, new Chebyshev(site));
  return new PrimalDualScheme(site, dual === "direct" ? directSolver(site) : conjugateGradients(site));
}

/** In one process a scheme waits for no neighbour. */
const alone = <Result>(talk: Talk<Result>): Run<Result> => talk as Run<Result>;

export function* distributedNewton(job: Job, schemeFor = createScheme): Run<Ending> {
  const { network, settings, budget, prover } = job;
  const { net, searchers } = network;
  if (settings.dual === "direct")
    refuseLargeSystem(net.nodes * net.destinations, "nodes × destinations", " Leave dual out, or use path-newton.");
  const setup = new ArcSetup(job);
  const scheme = schemeFor(new WholeNetwork(job, setup.arc));
  const best = new BestPoint(setup.arc);
  // The points that are certified only for `onIteration` are kept apart, so that watching does not change the answer.
  const watched = job.report && new Prover(network, budget);

  function certify(by: Prover): Run<number> {
    scheme.setPrices();
    return setup.certify(settings.scheme, by);
  }

  function* stop(): Run<Ending> {
    yield* certify(prover);
    if (best.restore()) yield* setup.certify(settings.scheme);
    const isWatchedBetter = watched && budget.interruption() && watched.leastGap < prover.leastGap;
    return endAt(job, isWatchedBetter ? watched.best : prover.best);
  }

  if (!(yield* alone(scheme.start()))) return endAt(job);
  for (;;) {
    if (budget.exhaustion() || (yield* alone(scheme.step())) !== "moved") return yield* stop();
    budget.iterations++;
    best.consider(scheme);
    const gap = isWorthProving(scheme, settings.tolerance) ? yield* certify(prover) : Infinity;
    if (watched) {
      const tabled = searchers.map(({ isTabled }) => isTabled);
      yield* certify(watched);
      for (const [i, searcher] of searchers.entries()) searcher.isTabled = tabled[i];
      if (watched.best) job.report?.({ gap: watched.best.gap, ...scoreUtility(network, watched.best.routes) });
    }
    if (gap <= settings.tolerance) return endAt(job);
    if (scheme.isStuck) return yield* stop();
    yield;
  }
}
