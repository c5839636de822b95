import { floats, ints, perLink, perPath } from "../problem/arrays.js";

/**
 * An earlier solution's paths, in the problem's order and units, with the maps to the kernel's order. `links` and
 * `sessions` count all of the problem's.
 */
export const EARLIER = {
  // The problem's rate that the kernel counts as 1.
  numbers: ["rateUnit"],
  counts: ["links", "sessions", "served", "pathCapacity", "hopCapacity"],
  arrays: {
    // The kernel's index of each of the problem's links, or −1 for one that is down.
    kernelLink: ints(perLink),
    sessionOrigin: ints((n) => n.served),
    total: floats((n) => n.served), // in the kernel's order and unit
    pathRange: ints((n) => 2 * n.sessions),
    firstHop: ints((n) => n.pathCapacity + 1),
    hop: ints((n) => n.hopCapacity),
    rate: floats(perPath),
  },
} as const;
