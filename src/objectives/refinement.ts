// Lexicographic refinement, for the large rates at a high alpha. The gap weighs a session by rate × U′(rate), which for
// them can be a hundred decades under the rest. So the sessions that it does vouch for are held at their rates, and the
// others are solved again.
import { LINEAR } from "../../assembly/problem/utility.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { Utilities } from "../kernel/subproblem.js";
import { SETTLING } from "../proof/layout.js";
import { postsolveUtility } from "../proof/postsolve.js";
import type { Prover } from "../proof/prover.js";
import type { Certified } from "../proof/routes.js";
import { solveUtility } from "../subproblems/kinds.js";
import type { Context } from "../subproblems/solve.js";
import { pathsFit } from "../subproblems/suitability.js";

/** A held session is linear up to its rate, and this many times as steep as any other: enough to outbid them on any detour. */
const BIG_M = 300;
/** A round's tolerance, as a share of the solve's. A held session may lose this share of the accuracy. */
const ROUND_SHARE = 1e-3;
/** Doubles can prove no smaller gap for sure. */
const LEAST_TOLERANCE = 1e-11;
/** Refinement ends after this many rounds in a row that settle no rate. Even such a round brings the next one's scale nearer. */
const PATIENCE = 3;

/** The settled sessions held at those rates, and the other utilities divided by the `steepest` of their slopes. */
function holding({ net }: Network, isSettled: Int32Array, rates: Float64Array, steepest: number): Utilities {
  return {
    form: net.form.map((form, f) => (isSettled[f] ? LINEAR : form)),
    alpha: net.alpha.map((alpha, f) => (isSettled[f] ? 0 : alpha)),
    weight: net.weight.map((weight, f) => (isSettled[f] ? BIG_M : weight / steepest)),
    maxRate: net.maxRate.map((limit, f) => (isSettled[f] ? rates[f] : limit)),
  };
}

/** The point with as many rates settled as can be, and how many are left. Only paths are exact enough to settle more. */
export function* refine(
  context: Context,
  prover: Prover,
  start: Certified,
): Run<{ point: Certified; unsettled: number }> {
  const { network, settings, budget } = context;
  const { net } = network;
  const { run, store } = network.kernel;
  // No rate could be better. While one is under its limit, even those at theirs may have to give way to it.
  if (start.routes.total.every((rate, f) => rate >= net.maxRate[f])) return { point: start, unsettled: 0 };
  const accuracy = Math.sqrt(settings.tolerance);
  const settling = store.create(SETTLING, { sessions: net.sessions });
  const isPriced = (yield* prover.recertify(start.routes)) < Infinity;
  let unsettled = isPriced ? run.markSettled(net.ref, start.routes.ref, settling.ref, accuracy) : net.sessions;
  const method = "path-newton";
  if ((settings.method ?? method) !== method || (start.flows && !pathsFit(network))) return { point: start, unsettled };

  const tolerance = Math.max(LEAST_TOLERANCE, ROUND_SHARE * settings.tolerance);
  const byPaths: Context = { ...context, settings: { method, tolerance } };
  const held = start.routes.total.slice();
  let point = start;
  let latest = start.routes;
  let idleRounds = 0;
  while (unsettled > 0 && idleRounds < PATIENCE && !budget.exhaustion()) {
    idleRounds++;
    const steepest = run.steepestUnsettled(net.ref, latest.ref, settling.ref);
    const utilities = holding(network, settling.isSettled, held, steepest);
    const { job } = yield* solveUtility(byPaths, utilities);
    const { point: found, isPostsolved } = job.incumbent;
    if (!found) break;
    latest = (isPostsolved ? found : yield* postsolveUtility(job.prover, found, tolerance)).routes;
    if (!((yield* job.prover.recertify(latest)) < Infinity)) break;
    const { isSettled } = settling;
    if (latest.total.some((rate, f) => isSettled[f] && rate < held[f] * (1 - ROUND_SHARE * accuracy))) continue;
    const left = run.markSettled(job.network.net.ref, latest.ref, settling.ref, accuracy);
    // The first prices still prove the whole.
    latest.price.set(start.routes.price);
    const gap = yield* prover.recertify(latest);
    if (!(gap <= settings.tolerance)) break;
    held.set(latest.total);
    if (left < unsettled) idleRounds = 0;
    point = { routes: latest, gap };
    unsettled = left;
  }
  return { point, unsettled };
}
