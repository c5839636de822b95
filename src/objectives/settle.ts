// The large rates at a high alpha. The gap weighs a session by rate × U′(rate), which for them can be a hundred decades
// under the rest. So the sessions that it does vouch for are held at their rates, and the others are solved again.
import { LINEAR } from "../../assembly/problem/utility.js";
import type { Run } from "../kernel/slices.js";
import { pose } from "../kernel/subproblem.js";
import type { Job, MethodRun } from "../methods/job.js";
import { SETTLING } from "../proof/layout.js";
import { Prover } from "../proof/prover.js";
import type { Certified } from "../proof/routes.js";

/** A held session is linear up to its rate, and this many times as steep as any other: enough to outbid them on any detour. */
const OUTBID = 300;
/** A stage's tolerance, as a share of the solve's, and its iterations. The held sessions make up most of its spend. */
const [STAGE_TOLERANCE, STAGE_ITERATIONS] = [1e-3, 120];
const LEAST_TOLERANCE = 1e-11;
/** A stage counts only if no held session loses more than this share of the accuracy. */
const HELD_LOSS = 1e-3;
/** The stages in a row that may settle nothing. Each brings the scale of the next nearer. */
const PATIENCE = 3;

/** Solves again with the settled sessions held at those rates, and the other utilities divided by `steepest`. */
function* solveStage(
  job: Job,
  method: MethodRun,
  isSettled: Int32Array,
  rates: Float64Array,
  steepest: number,
): Run<(Certified & { posed: Job["network"] }) | undefined> {
  const { network, budget, settings } = job;
  const { net } = network;
  const [alpha, weight, maxRate] = [net.alpha, net.weight, net.maxRate].map((array) => array.slice());
  const form = net.form.slice();
  for (let f = 0; f < rates.length; f++) {
    if (isSettled[f]) [form[f], alpha[f], weight[f], maxRate[f]] = [LINEAR, 0, OUTBID, rates[f]];
    else weight[f] /= steepest;
  }
  const posed = pose(network, { kind: "utility", utilities: { form, alpha, weight, maxRate } }, 0);
  const stage = budget.stage(STAGE_ITERATIONS);
  const tolerance = Math.max(LEAST_TOLERANCE, STAGE_TOLERANCE * settings.tolerance);
  const prover = new Prover(posed, stage);
  const { point } = yield* method({ network: posed, settings: { tolerance }, budget: stage, prover });
  budget.iterations += stage.iterations;
  return point && (yield* prover.recertify(point.routes)) < Infinity ? { ...point, posed } : undefined;
}

/** The point with as many rates settled as can be, by more solves if there is a `method`; and how many are left. */
export function* settle(job: Job, start: Certified, method?: MethodRun): Run<{ point: Certified; unsettled: number }> {
  const { network, prover, settings, budget } = job;
  const { net } = network;
  const { run, store } = network.kernel;
  // No rate could be better. While one is under its limit, even those at theirs may have to give way to it.
  if (start.routes.total.every((rate, f) => rate >= net.maxRate[f])) return { point: start, unsettled: 0 };
  const accuracy = Math.sqrt(settings.tolerance);
  const settling = store.create(SETTLING, { sessions: net.sessions });
  const isPriced = (yield* prover.recertify(start.routes)) < Infinity;
  let unsettled = isPriced ? run.markSettled(net.ref, start.routes.ref, settling.ref, accuracy) : net.sessions;
  const held = start.routes.total.slice();
  let [point, latest] = [start, start.routes];
  for (let idle = 0; method && unsettled > 0 && idle < PATIENCE && !budget.exhaustion(); idle++) {
    const wasSettled = settling.isSettled.slice();
    const staged = yield* solveStage(
      job,
      method,
      wasSettled,
      held,
      run.steepestUnsettled(net.ref, latest.ref, settling.ref),
    );
    const isHeld = staged?.routes.total.every(
      (rate, f) => !wasSettled[f] || rate >= held[f] * (1 - HELD_LOSS * accuracy),
    );
    const left =
      staged && isHeld ? run.markSettled(staged.posed.net.ref, staged.routes.ref, settling.ref, accuracy) : unsettled;
    if (!staged) break;
    latest = staged.routes;
    if (!isHeld) continue;
    // The first prices still prove the whole.
    latest.price.set(start.routes.price);
    const gap = yield* prover.recertify(latest);
    if (!(gap <= settings.tolerance)) break;
    held.set(latest.total);
    if (left < unsettled) idle = -1;
    [point, unsettled] = [{ routes: latest, gap }, left];
  }
  return { point, unsettled };
}
