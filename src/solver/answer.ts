// A solution as numbers, in the problem's order and units. It crosses between threads as one buffer.

import type { Network } from "../kernel/network.js";
import { floats, ints, type Packed, packing, per, perLink, perSession } from "../problem/arrays.js";
import type { Routes } from "../proof/prover.js";
import { valueRoutes } from "../proof/prover.js";
import type { Summary } from "./types.js";

export interface AnswerShape extends Summary {
  links: number;
  sessions: number;
  paths: number;
  hops: number;
  unreachable: number[];
}

const ARRAYS = {
  rate: floats(perSession),
  load: floats(perLink),
  price: floats(perLink),
  pathRate: floats(per("paths")),
  // A session's paths are `pathRange[2 f]` up to `pathRange[2 f + 1]`.
  pathRange: ints((n) => 2 * n.sessions),
  firstHop: ints((n) => n.paths + 1),
  hop: ints(per("hops")),
};

export type Answer = Packed<AnswerShape, typeof ARRAYS>;

export const ANSWER = packing<AnswerShape, typeof ARRAYS>(ARRAYS);

/** Copies a certified routing out of the kernel's memory. */
export function readAnswer(network: Network, routes: Routes, summary: Omit<Summary, "utility" | "bound">): Answer {
  const { model, units, linkOrigin, sessionOrigin, unreachable } = network;
  const { firstPath, firstHop, hop, rate, total, load, price } = routes;
  const paths = firstPath[sessionOrigin.length];
  const hops = firstHop[paths];
  const { links, sessions } = model.shape;
  const { status, method, iterations, sweeps, gap } = summary;
  const { utility, bound } = valueRoutes(network, routes);
  const shape = { status, method, iterations, sweeps, utility, bound, gap, links, sessions, paths, hops, unreachable };
  const answer = ANSWER.create(shape);
  // A sum of rates can pass its limit by a rounding error, which is no news to the reader.
  for (let l = 0; l < linkOrigin.length; l++) {
    answer.load[linkOrigin[l]] = Math.min(load[l] * units.rate, model.capacity[linkOrigin[l]]);
    answer.price[linkOrigin[l]] = (price[l] * units.utility) / units.rate;
  }
  for (let f = 0; f < sessionOrigin.length; f++) {
    const origin = sessionOrigin[f];
    answer.rate[origin] = Math.min(total[f] * units.rate, model.maxRate[origin]);
    answer.pathRange[2 * origin] = firstPath[f];
    answer.pathRange[2 * origin + 1] = firstPath[f + 1];
  }
  for (let p = 0; p < paths; p++) {
    answer.pathRate[p] = rate[p] * units.rate;
    answer.firstHop[p + 1] = firstHop[p + 1];
  }
  for (let k = 0; k < hops; k++) answer.hop[k] = linkOrigin[hop[k]];
  return answer;
}
