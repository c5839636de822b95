// A solution as numbers, in the problem's order and units. It crosses between threads as one buffer.
import type { Network } from "../problem/compile.js";
import type { Routes } from "./prover.js";
import type { Summary } from "./types.js";

export interface AnswerShape extends Summary {
  links: number;
  sessions: number;
  paths: number;
  hops: number;
  unreachable: number[];
}

export class Answer {
  readonly rate: Float64Array;
  readonly load: Float64Array;
  readonly price: Float64Array;
  readonly pathRate: Float64Array;
  /** A session's paths are `pathRange[2 f]` up to `pathRange[2 f + 1]`. */
  readonly pathRange: Int32Array;
  readonly firstHop: Int32Array;
  readonly hop: Int32Array;

  static bytes({ links, sessions, paths, hops }: AnswerShape): number {
    return 16 * (links + sessions) + 8 * paths + 8 * Math.ceil((paths + 1 + hops) / 2);
  }

  constructor(
    readonly shape: AnswerShape,
    readonly buffer: ArrayBuffer = new ArrayBuffer(Answer.bytes(shape)),
    readonly offset = 0,
  ) {
    const { links, sessions, paths, hops } = shape;
    const afterFloats = offset + 8 * (sessions + 2 * links + paths);
    this.rate = new Float64Array(buffer, offset, sessions);
    this.load = new Float64Array(buffer, offset + 8 * sessions, links);
    this.price = new Float64Array(buffer, offset + 8 * (sessions + links), links);
    this.pathRate = new Float64Array(buffer, offset + 8 * (sessions + 2 * links), paths);
    this.pathRange = new Int32Array(buffer, afterFloats, 2 * sessions);
    this.firstHop = new Int32Array(buffer, afterFloats + 8 * sessions, paths + 1);
    this.hop = new Int32Array(buffer, afterFloats + 8 * sessions + 4 * (paths + 1), hops);
  }
}

/** The utility and the bound of a certified routing, in the problem's units. */
export function valueRoutes({ kernel, net, units }: Network, routes: Routes): Pick<Summary, "utility" | "bound"> {
  const utility = kernel.run.sumUtility(net.ref, routes.ref) * units.utility;
  return { utility, bound: utility + routes.excess * units.utility };
}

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
  const answer = new Answer(shape);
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
