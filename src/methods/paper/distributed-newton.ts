// Liu and Sherali's distributed Newton method. docs/methods.md has the mathematics.
import type { Status } from "../../kernel/budget.js";
import type { Run } from "../../kernel/slices.js";
import { finish, type Job, type Outcome, report } from "../job.js";
import { ArcEngine } from "./engine.js";

export function* distributedNewton(job: Job, engine = new ArcEngine(job)): Run<Outcome> {
  const { settings, budget } = job;
  const stop = (status: Status): Outcome => {
    engine.certify();
    return finish(job, status);
  };
  for (;;) {
    const exhausted = budget.exhaustion();
    if (exhausted) return stop(exhausted);
    engine.linearise();
    const solved = yield* settings.dual === "direct" ? engine.solveDirectly() : engine.sweep();
    if (!solved) return stop(budget.interruption() ?? "cancelled");
    const sums = engine.step();
    if (!sums) return stop("stalled");
    budget.iterations++;

    const centred = engine.schedule.isCentred(sums);
    const due = centred && engine.schedule.mayBeWithin(settings.tolerance);
    const gap = due || settings.onIteration ? engine.certify() : Infinity;
    report(job);
    if (due && gap <= settings.tolerance) return finish(job, "stalled");
    if (engine.schedule.isStuck) return stop("stalled");
    if (centred) engine.schedule.raise(engine.arc.potential);
    yield;
  }
}
