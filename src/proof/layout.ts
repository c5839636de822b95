import { floats, ints, per, perLink, perPath, perSession } from "../problem/arrays.js";

/** Paths with rates, link prices, and the proof that goes with them. */
export const ROUTING = {
  numbers: [
    // bound − utility, and Σ rate U′(rate): the gap is their ratio.
    "absoluteGap",
    "spend",
    // The largest relative distance between an unlimited session's marginal utility and its cheapest price.
    "mismatch",
  ],
  counts: ["links", "sessions", "pathCapacity", "hopCapacity"],
  arrays: {
    firstPath: ints((n) => n.sessions + 1),
    firstHop: ints((n) => n.pathCapacity + 1),
    hop: ints((n) => n.hopCapacity),
    rate: floats(perPath),
    total: floats(perSession),
    load: floats(perLink),
    price: floats(perLink),
    pathScratch: floats(perPath),
    // As a restricted master: x and z, and each path's price. Unlike `rate`, x may overload a link.
    flow: floats(perPath),
    reducedCost: floats(perPath),
    pathPrice: floats(perPath),
    owner: ints(perPath),
    leaf: ints(perPath),
  },
} as const;

/** A routing without paths: the flow to each destination on each link. Each bush lists a node's arcs together. */
export const FLOWS = {
  numbers: [],
  counts: ["destinations", "arcCapacity"],
  arrays: {
    firstArc: ints((n) => n.destinations + 1),
    link: ints(per("arcCapacity")),
    flow: floats(per("arcCapacity")),
  },
} as const;
