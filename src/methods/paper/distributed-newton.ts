// Liu and Sherali's distributed Newton method. docs/methods.md has the mathematics.
import type { Status } from "../../kernel/budget.js";
import type { Run } from "../../kernel/slices.js";
import { Prover } from "../../proof/prover.js";
import { finish, type Job, type Outcome, report } from "../job.js";
import { ArcEngine } from "./engine.js";

export function* distributedNewton(job: Job, engine = new ArcEngine(job)): Run<Outcome> {
  const { network, settings, budget, prover } = job;
  // The points that are certified only for `onIteration` are kept apart, so that watching does not change the answer.
  const watched = settings.onIteration && { ...job, prover: new Prover(network, budget) };
  function* stop(status: Status): Run<Outcome> {
    yield* engine.certify();
    const isWatchedBetter =
      budget.interruption() && (watched?.prover.best?.gap ?? Infinity) < (prover.best?.gap ?? Infinity);
    return yield* finish(watched && isWatchedBetter ? watched : job, status);
  }
  for (;;) {
    const exhausted = budget.exhaustion();
    if (exhausted) return yield* stop(exhausted);
    engine.linearise();
    const solved = yield* settings.dual === "direct" ? engine.solveDirectly() : engine.sweep();
    if (!solved) return yield* stop(budget.interruption() ?? "cancelled");
    const sums = engine.step();
    if (!sums) return yield* stop("stalled");
    budget.iterations++;

    const centred = engine.schedule.isCentred(sums);
    const gap = centred && engine.schedule.mayBeWithin(settings.tolerance) ? yield* engine.certify() : Infinity;
    if (watched) {
      const { isTabled } = network.net;
      yield* engine.certify(watched.prover);
      network.net.isTabled = isTabled;
      report(watched);
    }
    if (gap <= settings.tolerance) return yield* finish(job, "stalled");
    if (engine.schedule.isStuck) return yield* stop("stalled");
    if (centred) engine.schedule.raise(engine.arc.potential);
    yield;
  }
}
