import { floats, ints, per, perLink, perSession } from "../../problem/arrays.js";

const perLinkPair = (n: Record<string, number>): number => (n.links + 1) * n.width;
const perNodePair = (n: Record<string, number>): number => n.nodes * n.width;
const perLane = per("width");

/**
 * The paper's unknowns, as [link][session] and [node][session]. Rows are `width` long: the sessions, padded to an
 * even number. A flow of 0 is fixed there. One more link than the network has is all zeros.
 */
export const ARC = {
  numbers: [
    // Of the last direction: the step to the boundary, and the barrier's linear term per unit of step.
    "stepLimit",
    "pressureGain",
  ],
  counts: ["nodes", "links", "sessions", "width", "edges"],
  arrays: {
    tail: ints(perLink),
    head: ints(perLink),
    capacity: floats(perLink),
    source: ints(perSession),
    // Links between the same two nodes are swept in twos. Each edge is: both nodes' and both links' row offsets.
    edge: ints((n) => 4 * n.edges),
    edgeInverseNorm: floats((n) => 2 * n.edges),
    flow: floats(perLinkPair), // x
    flowSquared: floats(perLinkPair), // q
    flowStep: floats(perLinkPair),
    slack: floats(perLink), // δ
    slackStep: floats(perLink),
    inverseNorm: floats((n) => n.links + 1), // 1 / (δ² + Σ q)
    rate: floats(perLane), // s
    rateStep: floats(perLane),
    sourcePull: floats(perLane), // minus the barrier's gradient in s
    sourceInverse: floats(perLane), // S⁻¹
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
    largestRate: floats(perSession),
  },
} as const;
