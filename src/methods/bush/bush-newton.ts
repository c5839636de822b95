// Newton's method on the link prices, over one bush of split ratios for each destination. docs/methods.md has the
// mathematics.
import { UTILITY } from "../../../assembly/problem/kind.js";
import type { Run } from "../../kernel/slices.js";
import { clearIdlePrices } from "../../proof/tidy.js";
import { finish, type Job, type Outcome, report } from "../job.js";
import { BushEngine } from "./engine.js";
import { Schedule } from "./schedule.js";

export function* bushNewton(job: Job, earlier?: BushEngine["bush"]): Run<Outcome> {
  const { settings, budget, prover } = job;
  const engine = new BushEngine(job, earlier);
  const schedule = new Schedule(settings.tolerance, job.network.net.kind !== UTILITY, earlier !== undefined);
  for (let isPriced = yield* engine.start(schedule); isPriced; isPriced = yield* engine.search()) {
    const { gap, detour } = engine.certify();
    if (schedule.rounds > 0) report(job);
    if (gap <= settings.tolerance || budget.exhaustion()) break;
    if (schedule.rounds > 0 && !(schedule.advance(gap, detour) && (yield* engine.recentre(schedule)))) break;
    if (!(yield* takeNewtonSteps(engine, schedule))) break;
    budget.iterations++;
  }
  engine.hessian.release();
  const { best } = prover;
  const shortfall = budget.exhaustion() ?? "stalled";
  if (job.network.net.kind !== UTILITY)
    return { point: best, shortfall, resume: (next) => bushNewton(next, engine.bush) };
  // The best point may still be that of the method which it took over from.
  if (!best?.flows) return yield* finish(job, shortfall);
  return { point: yield* clearIdlePrices(prover, best, settings.tolerance), shortfall };
}

/** One round's steps on the prices. Returns false if the budget interrupts them. */
function* takeNewtonSteps(engine: BushEngine, schedule: Schedule): Run<boolean> {
  let error = engine.linearise();
  schedule.beginSteps(error);
  do {
    if (!(yield* engine.findDirection(schedule.directionError(error), schedule.steps)) || !(yield* engine.searchLine()))
      return false;
    error = engine.linearise();
  } while (schedule.wantsAnotherStep(error));
  return true;
}
