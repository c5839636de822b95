// Which method solves a problem when the caller names none. The choice rests on counts, never on the clock.
import { FairflowError } from "../errors.js";
import type { Run } from "../kernel/slices.js";
import { bushNewton } from "../methods/bush/bush-newton.js";
import { countArcs, MAX_ARCS } from "../methods/bush/size.js";
import type { Job, MethodRun, Outcome } from "../methods/job.js";
import { pathNewton, tiedPathNewton } from "../methods/path/path-newton.js";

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

function suitsBushes({ network, settings: { sparse, tolerance }, warm }: Job): boolean {
  const { sessions, destinations, nodes } = network.net;
  if (sessions < (warm ? MANY_FOR_WARM : MANY_SESSIONS) || sparse || network.model.shape.allowed) return false;
  const isDense = sessions >= (tolerance < LAST_DIGITS ? DENSE_FOR_DIGITS : DENSE_DEMAND) * destinations * nodes;
  const isSmooth = tolerance >= LEAST_TOLERANCE && network.net.alpha.every((a) => a >= LEAST_ALPHA && a <= MOST_ALPHA);
  return isDense && (isSmooth || sessions >= TOO_MANY_PATHS) && countArcs(network) <= MAX_ARCS;
}

/** bush-newton, and if that stalls, path-newton. */
function* bushesFirst(job: Job): Run<Outcome> {
  const outcome = yield* bushNewton(job);
  const isShort = !(outcome.point && outcome.point.gap <= job.settings.tolerance);
  if (!isShort || outcome.shortfall !== "stalled" || job.network.net.sessions >= TOO_MANY_PATHS) return outcome;
  try {
    return yield* pathNewton(job);
  } catch (error) {
    if (error instanceof FairflowError && error.code === "too-large") return { ...outcome, point: job.prover.best };
    throw error;
  }
}

export const chosenMethod: MethodRun = (job) => (suitsBushes(job) ? bushesFirst(job) : pathNewton(job));

/** For the greatest factor on all demands. */
export function tiedMethod(job: Job): MethodRun {
  const { method } = job.settings;
  return (method ? method === "bush-newton" : suitsBushes(job)) ? bushNewton : tiedPathNewton;
}
