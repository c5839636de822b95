import { floats, ints, perNode } from "../problem/arrays.js";

/** Links in both directions, and the scratch of the search for a maximum flow. */
export const FLOW = {
  numbers: [],
  counts: ["nodes", "links"],
  tallies: ["queueEnd"],
  arrays: {
    // Arc 2 l is link l, and arc 2 l + 1 its reverse.
    firstArc: ints((n) => n.nodes + 1),
    arc: ints((n) => 2 * n.links),
    arcEnd: ints((n) => 2 * n.links),
    spare: floats((n) => 2 * n.links),
    level: ints(perNode),
    cursor: ints(perNode),
    lack: floats(perNode), // what a node sends beyond what it gets
    queue: ints((n) => n.nodes + 1),
  },
} as const;
