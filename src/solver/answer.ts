// A solution as numbers, in the problem's order and units. It crosses between threads as one buffer.

import type { Network } from "../kernel/network.js";
import { floats, ints, type Packed, packing, per, perLink, perSession } from "../problem/arrays.js";
import type { Certified } from "../proof/routes.js";
import { valueRoutes } from "../proof/routes.js";
import type { Summary } from "./types.js";

export interface AnswerShape extends Summary {
  links: number;
  sessions: number;
  paths: number;
  hops: number;
  /** Not 0 for an answer that holds flows by destination in place of paths. */
  bushes: number;
  arcs: number;
  unreachable: number[];
}

const ARRAYS = {
  rate: floats(perSession),
  load: floats(perLink),
  price: floats(perLink),
  pathRate: floats(per("paths")),
  arcFlow: floats(per("arcs")),
  // A session's paths are `pathRange[2 f]` up to `pathRange[2 f + 1]`.
  pathRange: ints((n) => 2 * n.sessions),
  firstHop: ints((n) => n.paths + 1),
  hop: ints(per("hops")),
  // Bush k leads to the node `bushEnd[k]`. It lists each node's arcs together, after those of the nodes that they reach.
  bushEnd: ints(per("bushes")),
  firstArc: ints((n) => n.bushes && n.bushes + 1),
  arcLink: ints(per("arcs")),
};

export type Answer = Packed<AnswerShape, typeof ARRAYS>;

export const ANSWER = packing<AnswerShape, typeof ARRAYS>(ARRAYS);

/** Copies a certified routing out of the kernel's memory. */
export function readAnswer(
  network: Network,
  { routes, flows }: Certified,
  summary: Omit<Summary, "utility" | "bound">,
): Answer {
  const { model, units, linkOrigin, sessionOrigin, unreachable } = network;
  const { firstPath, firstHop, hop, rate, total, load, price } = routes;
  const paths = flows ? 0 : firstPath[sessionOrigin.length];
  const hops = firstHop[paths];
  const { links, sessions } = model.shape;
  const { status, method, iterations, sweeps, gap } = summary;
  const { utility, bound } = valueRoutes(network, routes);
  const [bushes, arcs] = flows ? [flows.destinations, countUsed(flows)] : [0, 0];
  const shape = {
    status,
    method,
    iterations,
    sweeps,
    utility,
    bound,
    gap,
    links,
    sessions,
    paths,
    hops,
    bushes,
    arcs,
    unreachable,
  };
  const answer = ANSWER.create(shape);
  // A sum of rates can pass its limit by a rounding error, which is no news to the reader.
  for (let l = 0; l < linkOrigin.length; l++) {
    answer.load[linkOrigin[l]] = Math.min(load[l] * units.rate, model.capacity[linkOrigin[l]]);
    answer.price[linkOrigin[l]] = (price[l] * units.utility) / units.rate;
  }
  for (let f = 0; f < sessionOrigin.length; f++) {
    const origin = sessionOrigin[f];
    answer.rate[origin] = Math.min(total[f] * units.rate, model.maxRate[origin]);
    if (flows) continue;
    answer.pathRange[2 * origin] = firstPath[f];
    answer.pathRange[2 * origin + 1] = firstPath[f + 1];
  }
  for (let p = 0; p < paths; p++) {
    answer.pathRate[p] = rate[p] * units.rate;
    answer.firstHop[p + 1] = firstHop[p + 1];
  }
  for (let k = 0; k < hops; k++) answer.hop[k] = linkOrigin[hop[k]];
  if (flows) copyFlows(network, flows, answer);
  return answer;
}

function countUsed({ flow, firstArc, destinations }: Flows): number {
  let count = 0;
  for (let a = 0, end = firstArc[destinations]; a < end; a++) count += Number(flow[a] > 0);
  return count;
}

function copyFlows({ net, linkOrigin, units }: Network, { firstArc, link, flow }: Flows, answer: Answer): void {
  const { arcLink, arcFlow } = answer;
  answer.bushEnd.set(net.destination.filter((node, f, all) => f === 0 || node !== all[f - 1]));
  for (let k = 0, count = 0; k < answer.shape.bushes; k++) {
    for (let a = firstArc[k]; a < firstArc[k + 1]; a++) {
      if (!(flow[a] > 0)) continue;
      arcLink[count] = linkOrigin[link[a]];
      arcFlow[count++] = flow[a] * units.rate;
    }
    answer.firstArc[k + 1] = count;
  }
}
