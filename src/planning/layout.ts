import { floats, ints, perLink, perNode } from "../problem/arrays.js";

const perArc = (n: Record<string, number>): number => n.destinations * n.links;

/** Flows as [destination][link], which detours move off the links that they overload. */
export const DETOURS = {
  numbers: [],
  counts: ["nodes", "links", "destinations"],
  arrays: {
    flow: floats(perArc),
    // The flows that each failure starts from.
    intactFlow: floats(perArc),
    load: floats(perLink),
    // 0 for a link that has failed.
    capacity: floats(perLink),
    destination: ints((n) => n.destinations),
    // Each node's last step: a link, or ~link for one that is taken backwards.
    via: ints(perNode),
    isReached: ints(perNode),
    queue: ints(perNode),
  },
} as const;
