import { floats, ints, type Length, perLink, perSession } from "../../problem/arrays.js";

const perHop: Length = (n) => n.hopCapacity;

/** Sessions that each have one path, and their max-min fair rates. A session's level is its rate / weight. */
export const FILLING = {
  numbers: [
    // The least level of a session that a link holds under its limit. If there is none, it is the greatest level.
    "lowestLevel",
    // The price of the `lowestLink`: what one more unit of its capacity would add to that level.
    "lowestPrice",
    // About the nanoseconds that the last filling took.
    "work",
  ],
  counts: ["links", "sessions", "hopCapacity"],
  // Hop 0 stands for none, so the last one in use is `hops`. `lowestLink` is −1 if no link holds a session back.
  tallies: ["hops", "released", "touched", "changed", "heapSize", "lowestLink"],
  arrays: {
    // A tracker copies these four for each solution.
    rate: floats(perSession),
    level: floats(perSession),
    load: floats(perLink),
    topLevel: floats(perLink), // the greatest level on the link

    weight: floats(perSession),
    maxRate: floats(perSession),
    bottleneck: ints(perSession), // the link that holds the session's rate, or −1 for its limit
    hopRange: ints((n) => 2 * n.sessions), // the session's path is the hops from the first of these up to the second
    capacity: floats(perLink),
    // The hops on one link form a list.
    latestHop: ints(perLink),
    hop: ints(perHop),
    owner: ints(perHop),
    earlierHop: ints(perHop),

    // The sessions that have been released since the last filling ended, and the links whose loads it may change.
    releasedSession: ints(perSession),
    isReleased: ints(perSession),
    changedLink: ints(perLink),
    isChanged: ints(perLink),
    // The links whose places in the heap are out of date.
    touchedLink: ints(perLink),
    isTouched: ints(perLink),
    // A binary heap of links from index 1, by a lower bound on the level at which each fills. A place of 0 is none.
    heapKey: floats((n) => n.links + 1),
    heapLink: ints((n) => n.links + 1),
    heapPlace: ints(perLink),
  },
} as const;
