// Liu and Sherali's distributed Newton method. docs/methods.md has the mathematics.
import type { Status } from "../../kernel/budget.js";
import type { Run } from "../../kernel/slices.js";
import { finish, type Job, type Outcome, report } from "../job.js";
import { ArcEngine } from "./engine.js";

export function* distributedNewton(job: Job, engine = new ArcEngine(job)): Run<Outcome> {
  const { settings, budget } = job;
  function* stop(status: Status): Run<Outcome> {
    yield* engine.certify();
    return yield* finish(job, status);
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
    const due = centred && engine.schedule.mayBeWithin(settings.tolerance);
    const gap = due || settings.onIteration ? yield* engine.certify() : Infinity;
    report(job);
    if (due && gap <= settings.tolerance) return yield* finish(job, "stalled");
    if (engine.schedule.isStuck) return yield* stop("stalled");
    if (centred) engine.schedule.raise(engine.arc.potential);
    yield;
  }
}
