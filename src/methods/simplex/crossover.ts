// From an interior point to a vertex that costs no more, with no new path.
import { costsOf } from "../../kernel/network.js";
import type { Run } from "../../kernel/slices.js";
import { copyProof } from "../../proof/routes.js";
import { type Ending, FINISHED, STALLED, type VertexJob } from "../job.js";
import { Simplex } from "./simplex.js";

export function* crossOver(job: VertexJob): Run<Ending> {
  const { network, subproblem, incumbent } = job;
  const { routes } = incumbent.best;
  const simplex = new Simplex(job, routes, network.net.capacity.slice(), subproblem.utilisation);
  const isCompleted = yield* simplex.crossOver(costsOf(network));
  const vertex = simplex.unload(copyProof(network, routes));
  if (!simplex.fits(vertex)) return STALLED;
  incumbent.takeRoutes(vertex);
  return isCompleted ? FINISHED : STALLED;
}
