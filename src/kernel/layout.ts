import { floats, ints, perLink, perNode, perSession } from "../problem/arrays.js";

/** The problem in the kernel's units: live links sorted by head, and servable sessions sorted by root and destination. */
export const NET = {
  numbers: [
    "logRateUnit",
    // A rate that no session can reach. It brackets every search for a best rate.
    "rateBound",
    // About the nanoseconds that the last searches took.
    "work",
    // While `isCosted`: an overload counts in the gap this many times.
    "strictness",
  ],
  counts: ["nodes", "links", "sessions", "destinations", "searches", "allowedPaths", "allowedHops", "tableBlocks"],
  tallies: ["isCosted", "isTabled", "stamp", "reached", "hopsWanted"],
  arrays: {
    tail: ints(perLink),
    head: ints(perLink),
    capacity: floats(perLink),
    // While a Newton method carries the demands at least cost, a routing's prices include these. Otherwise they are 0.
    baseCost: floats(perLink),
    firstIn: ints((n) => n.nodes + 1),
    transit: ints(perNode),
    source: ints(perSession),
    destination: ints(perSession),
    weight: floats(perSession),
    // The utility's form, one of those in assembly/problem/utility.ts. `alpha` is 0 for a custom one.
    form: ints(perSession),
    alpha: floats(perSession),
    maxRate: floats(perSession),
    // U′(rateBound) for a session without a limit: below this price its term of the bound runs away.
    priceFloor: floats(perSession),
    // A session with no entry here may use any path.
    firstAllowed: ints((n) => n.sessions + 1),
    firstAllowedHop: ints((n) => n.allowedPaths + 1),
    allowedHop: ints((n) => n.allowedHops),
    // The searches of assembly/proof/plan.ts.
    root: ints((n) => n.searches),
    firstSearched: ints((n) => n.searches + 1),
    isThrough: ints(perNode),
    // The last search: each session's cheapest price, and the price under which its path was wanted.
    cheapest: floats(perSession),
    wanted: floats(perSession),
    // Cheapest prices as [block][node][8 roots], with the links by tail. A node that cannot be crossed
    // has Infinity there. Searches take the blocks in turn.
    table: floats((n) => 8 * n.nodes * n.tableBlocks),
    tabledBlock: ints((n) => n.tableBlocks),
    outPrice: floats(perLink),
    sweepOrder: ints(perNode),
    firstOut: ints((n) => n.nodes + 2),
    outLink: ints(perLink),
    outRow: ints(perLink),
    // Scratch.
    distance: floats(perNode),
    via: ints(perNode),
    reachedNode: ints((n) => n.nodes + 1),
    treeOrder: ints(perNode),
    nodeMark: ints(perNode),
    heapKey: floats((n) => n.links + 3),
    heapNode: ints((n) => n.links + 3),
    linkScratch: floats(perLink),
    lossByDecade: floats(() => 16),
  },
} as const;
