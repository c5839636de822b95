import { floats, ints, per, perLink, perSession } from "../../problem/arrays.js";

const perLinkPair = (n: Record<string, number>): number => (n.links + 1) * n.width;
const perNodePair = (n: Record<string, number>): number => n.nodes * n.width;
const perLane = per("width");

/**
 * The paper's unknowns, as [link][commodity] and [node][commodity]. Rows are `width` long: the commodities, padded to an
 * even number. A flow of 0 is fixed there. One more link than the network has is all zeros.
 */
export const ARC = {
  numbers: [
    // Of the last direction: the step to the boundary, and the barrier's linear term per unit of step.
    "stepLimit",
    "pressureGain",
  ],
  counts: ["nodes", "links", "sessions", "commodities", "width", "edges"],
  // Whether flows pay the `toll` of assembly/paper/scaling.ts.
  tallies: ["isScaled"],
  arrays: {
    tail: ints(perLink),
    head: ints(perLink),
    capacity: floats(perLink),
    commodity: ints(perSession),
    sourceAt: ints(perSession), // the session's place in a node-by-commodity array
    // Links between the same two nodes are swept in twos. Each edge is: both nodes' and both links' row offsets.
    edge: ints((n) => 4 * n.edges),
    edgeInverseNorm: floats((n) => 2 * n.edges),
    flow: floats(perLinkPair), // x
    flowSquared: floats(perLinkPair), // q
    flowStep: floats(perLinkPair),
    slack: floats(perLink), // δ
    slackStep: floats(perLink),
    inverseNorm: floats((n) => n.links + 1), // 1 / (δ² + Σ q)
    rate: floats(perSession), // s
    rateStep: floats(perSession),
    sourcePull: floats(perSession), // minus the barrier's gradient in s
    sourceInverse: floats(perSession), // S⁻¹
    sourceDiagonal: floats(perNodePair), // their sums
    toll: floats(perLinkPair),
    // The widest path from a source, and on to the destination.
    widthIn: floats(perNodePair),
    widthOut: floats(perNodePair),
    commodityRate: floats(perLane),
    commoditySpend: floats(perLane),
    imbalance: floats(perLane),
    free: floats(perNodePair), // 1 where w is an unknown, else 0
    potential: floats(perNodePair), // w
    velocity: floats(perNodePair),
    residual: floats(perNodePair),
    offset: floats(perNodePair), // the residual at w = 0
    gain: floats(perNodePair), // 1 / (Λ + α Ω̄)
  },
} as const;

/** The unknowns of back-pressure, in the rows of the arc block. */
export const PRESSURE = {
  numbers: [],
  counts: ["nodes", "links", "sessions", "width"],
  arrays: {
    queue: floats(perNodePair), // u
    service: floats(perNodePair),
    // Over the rounds of an epoch.
    queueSum: floats(perNodePair),
    flowSum: floats(perLinkPair),
    usable: floats(perLinkPair), // 1 where the session may use the link, else 0
    rateSum: floats(perSession),
    largestRate: floats(perSession),
  },
} as const;
