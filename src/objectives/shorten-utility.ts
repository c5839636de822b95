// Short routes for a utility's rates, by Newton's method: the rates become demands, and what the tolerance leaves is their room.
import type { Run } from "../kernel/slices.js";
import type { Job, MethodRun } from "../methods/job.js";
import { removeCycles, stripBushes } from "../proof/cycles.js";
import { type Certified, shrink } from "../proof/routes.js";
import { dropAndRecertify } from "../proof/tidy.js";
import { countFull, MANY_FULL, ROOM_AIMED, ROOM_USED, routeCheaply } from "./costed.js";

/** So little room makes this stage slow. It beats the simplex method only where many links are this full. */
const NEARLY_FULL = 0.99;
/** From this tolerance on there is room enough. */
export const ROOMY = 1e-4;
/** Down to this one, only a network that is half idle has it. */
const CRAMPED = 1e-6;
/** With more full links than sessions the simplex method is out of reach, so this stage may take so many iterations. */
const LONG_TRY = 300;

/** Gives nothing unless it ends within the tolerance. */
export function* shortenByNewton(
  job: Job,
  methodFor: (job: Job) => MethodRun,
  { routes: own, gap }: Certified,
): Run<Certified | undefined> {
  const { network, settings, budget, prover } = job;
  const { net } = network;
  const full = countFull(job, own, NEARLY_FULL);
  const isSplit = full >= net.sessions && 2 * full <= net.links && settings.tolerance >= CRAMPED;
  const isDue = isSplit || (full >= MANY_FULL && settings.tolerance >= ROOMY);
  if (!isDue || budget.exhaustion() || own.total.includes(0)) return undefined;
  const room = settings.tolerance - gap;
  const costed = yield* routeCheaply(
    job,
    methodFor({ ...job, warm: undefined }),
    own,
    1 + ROOM_AIMED * room,
    1 + ROOM_USED * room,
    isSplit ? LONG_TRY : undefined,
    own.total.slice(),
  );
  if (!costed || costed.point.gap > settings.tolerance) return undefined;
  const { routes, flows } = costed.point;
  if (flows) stripBushes(prover, routes, flows.ref);
  else removeCycles(prover, routes);
  shrink(network, routes);
  routes.price.set(own.price);
  const point = yield* dropAndRecertify(prover, { routes, gap: yield* prover.recertify(routes) }, settings.tolerance);
  return point.gap <= settings.tolerance ? point : undefined;
}
