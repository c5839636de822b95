// Liu and Sherali's distributed Newton method, in one process. docs/methods.md has the mathematics.
import type { Run } from "../../kernel/slices.js";
import { refuseLargeSystem } from "../../linear/cholesky.js";
import { UtilityIncumbent } from "../../proof/incumbents/utility.js";
import { Prover } from "../../proof/prover.js";
import { type Ending, FINISHED, type UtilityJob } from "../job.js";
import { ArcSetup, type Certifier } from "./arc-setup.js";
import { BarrierScheme } from "./barrier/scheme.js";
import { BestPoint } from "./best-point.js";
import { solveDualDirectly } from "./direct.js";
import { conjugateGradients, directSolver } from "./primal-dual/central.js";
import { Chebyshev } from "./primal-dual/chebyshev.js";
import { PrimalDualScheme } from "./primal-dual/scheme.js";
import { type Coroutine, isWorthProving, type Scheme } from "./site.js";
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
const alone = <Result>(coroutine: Coroutine<Result>): Run<Result> => coroutine as Run<Result>;

/** The points that are certified only for `onIteration` and the log are kept apart, so that watching does not change the answer. */
function createWatcher({ network, budget, settings }: UtilityJob): Pick<UtilityJob, "prover" | "incumbent"> {
  const incumbent = new UtilityIncumbent(network, settings.tolerance);
  return { incumbent, prover: new Prover(network, budget, incumbent) };
}

export function* distributedNewton(job: UtilityJob, schemeFor = createScheme): Run<Ending> {
  const { network, settings, budget, incumbent } = job;
  const { net, searchers } = network;
  if (settings.dual === "direct")
    refuseLargeSystem(net.nodes * net.destinations, "nodes × destinations", " Leave dual out, or use path-newton.");
  const setup = new ArcSetup(job);
  const scheme = schemeFor(new WholeNetwork(job, setup.arc));
  const best = new BestPoint(setup.arc);
  const watcher = job.report && createWatcher(job);

  function certify(by: Certifier): Run<number> {
    scheme.setPrices();
    return setup.certify(by);
  }

  function* stop(): Run<Ending> {
    yield* certify(job);
    if (best.restore()) yield* setup.certify();
    if (watcher && budget.interruption()) incumbent.takeBetter(watcher.incumbent);
    return FINISHED;
  }

  if (!(yield* alone(scheme.start()))) return FINISHED;
  for (;;) {
    if (budget.exhaustion() || (yield* alone(scheme.step())) !== "moved") return yield* stop();
    budget.iterations++;
    best.consider(scheme);
    const gap = isWorthProving(scheme, settings.tolerance) ? yield* certify(job) : Infinity;
    if (watcher) {
      const tabled = searchers.map(({ isTabled }) => isTabled);
      yield* certify(watcher);
      for (const [i, searcher] of searchers.entries()) searcher.isTabled = tabled[i];
      if (watcher.incumbent.point) job.report?.(watcher.incumbent.bounds);
    }
    if (incumbent.isEnough(gap)) return FINISHED;
    if (scheme.isStuck) return yield* stop();
    yield;
  }
}
