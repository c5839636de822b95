// Which method solves a problem when the caller names none. The choice rests on counts, never on the clock.
import { FairflowError } from "../errors.js";
import type { Run } from "../kernel/slices.js";
import { bushNewton } from "../methods/bush/bush-newton.js";
import { countArcs, MAX_ARCS } from "../methods/bush/size.js";
import type { Job, MethodRun, Outcome } from "../methods/job.js";
import { pathNewton, tiedPathNewton } from "../methods/path/path-newton.js";
import { FROM_BUSHES } from "../methods/path/step-policy.js";
import type { Certified } from "../proof/routes.js";
import { readAnswer } from "./answer.js";
import { warmPointOf } from "./warm-start.js";

/** With fewer sessions either method takes a moment, and path-newton's routes are tidier. A warm start counts for more. */
const [MANY_SESSIONS, MANY_FOR_WARM] = [5000, 50_000];
/**
 * A pass of bush-newton costs a step for each destination and node, and one of path-newton some for each session. So
 * bushes win with this many sessions for each such step; with more where their last digits, which come slowly, are asked.
 */
const [DENSE_DEMAND, DENSE_FOR_DIGITS, LAST_DIGITS] = [0.2, 0.45, 1e-5];
/** Beyond these, prices or rates vary too sharply for the bushes' smoothing. */
const [LEAST_TOLERANCE, LEAST_ALPHA, MOST_ALPHA] = [1e-7, 0.5, 2];
/** With this many sessions the paths are out of reach, whatever else holds. */
const TOO_MANY_PATHS = 200_000;
/** At this gap the bushes make a start for path-newton, up to this many destinations × links × hops of a path. */
const [ROUGH, MOST_STRIPPED] = [0.01, 5e7];

function suitsBushes({ network, settings: { sparse, tolerance }, warm }: Job): boolean {
  const { sessions, destinations, nodes } = network.net;
  if (sessions < (warm ? MANY_FOR_WARM : MANY_SESSIONS) || sparse || network.model.shape.allowed) return false;
  const isDense = sessions >= (tolerance < LAST_DIGITS ? DENSE_FOR_DIGITS : DENSE_DEMAND) * destinations * nodes;
  const isSmooth = tolerance >= LEAST_TOLERANCE && network.net.alpha.every((a) => a >= LEAST_ALPHA && a <= MOST_ALPHA);
  return isDense && (isSmooth || sessions >= TOO_MANY_PATHS) && countArcs(network) <= MAX_ARCS;
}

/** bush-newton, and path-newton if that stalls. If a gap is `enough` for the bushes, the paths go on from there. */
function* bushesFirst(job: Job, enough = 0): Run<Outcome> {
  const { network, settings, prover } = job;
  const tolerance = Math.max(enough, settings.tolerance);
  const outcome = yield* bushNewton({ ...job, settings: { ...settings, tolerance } });
  const { point, shortfall } = outcome;
  const isShort = !(point && point.gap <= settings.tolerance);
  if (!isShort || shortfall !== "stalled" || network.net.sessions >= TOO_MANY_PATHS) return outcome;
  try {
    if (!(point && enough)) return yield* pathNewton(job);
    const rough = readAnswer(network, point, outcome, { status: shortfall, method: "bush-newton", iterations: 0 });
    return yield* pathNewton({ ...job, warm: warmPointOf(network.model, rough) }, undefined, FROM_BUSHES);
  } catch (error) {
    if (error instanceof FairflowError && error.code === "too-large") return { ...outcome, point: prover.best };
    throw error;
  }
}

/** For a swamped path-newton. Bushes find the routes at once, and paths the last digits where they are few enough. */
function relief(job: Job): Run<Outcome> {
  const { net, kernel } = job.network;
  const { ref } = (job.prover.best as Certified).routes;
  const length = kernel.run.hopCount(ref) / kernel.run.pathCount(ref);
  return bushesFirst(job, net.destinations * net.links * length <= MOST_STRIPPED ? ROUGH : 0);
}

export function chosenMethod(job: Job): Run<Outcome> {
  const { net, model } = job.network;
  if (suitsBushes(job)) return bushesFirst(job);
  // Every small solve asks this, so the arcs are bounded and not counted.
  const fitsBushes = !model.shape.allowed && net.destinations * Math.max(net.nodes, net.links) <= MAX_ARCS;
  return pathNewton(job, fitsBushes && net.alpha.every((a) => a >= LEAST_ALPHA) ? relief : undefined);
}

/** For the greatest factor on all demands. */
export function tiedMethod(job: Job): MethodRun {
  const { method } = job.settings;
  return (method ? method === "bush-newton" : suitsBushes(job)) ? bushNewton : tiedPathNewton;
}
