import { floats, ints, type Length, perLink, perSession } from "../../problem/arrays.js";

const perLinkPair = (n: Record<string, number>): number => (n.links + 1) * n.width;
const perNodePair = (n: Record<string, number>): number => n.nodes * n.width;
const perLane: Length = (n) => n.width;

/**
 * The paper's unknowns, as [link][commodity] and [node][commodity]. Rows are `width` long: the commodities, padded to an
 * even number. A flow of 0 is fixed there. One more link than the network has is all zeros.
 */
export const ARC = {
  numbers: [
    // Of the last direction: the step to the boundary, and the barrier's linear term per unit of step.
    "stepLimit",
    "pressureGain",
    // The share of a link that counts in a sum. It is 1/2 for an agent, since both ends keep the link.
    "linkShare",
  ],
  counts: ["nodes", "links", "sessions", "commodities", "width", "edges"],
  tallies: [
    // The number of nodes, from the first, that count in a sum. An agent counts itself, and not its neighbours.
    "ownNodes",
  ],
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
    scaling: floats(perLinkPair), // q
    flowStep: floats(perLinkPair),
    slack: floats(perLink), // δ
    slackStep: floats(perLink),
    inverseNorm: floats((n) => n.links + 1), // 1 / norm, in the link's inverse diag(q) − q qᵀ / norm
    price: floats(perLink), // λ
    rate: floats(perSession), // s
    rateStep: floats(perSession),
    sourcePull: floats(perSession), // Δs = S⁻¹ (this − `potential` at the source)
    sourceInverse: floats(perSession), // S⁻¹
    sourceDiagonal: floats(perNodePair), // the sums of S⁻¹ by source and commodity
    toll: floats(perLinkPair),
    // The widest path from a source, and on to the destination.
    widthIn: floats(perNodePair),
    widthOut: floats(perNodePair),
    commodityRate: floats(perLane), // Σ s
    commodityGapScale: floats(perLane), // Σ s U′(s)
    imbalance: floats(perLane),
    free: floats(perNodePair), // 1 where w is an unknown, else 0
    potential: floats(perNodePair), // the dual system's unknown: the barrier's w, or a primal-dual step's Δw
    velocity: floats(perNodePair),
    residual: floats(perNodePair),
    offset: floats(perNodePair), // the residual where `potential` is 0
    gain: floats(perNodePair), // 1 / the splitting's diagonal
  },
} as const;

/** What the primal-dual scheme keeps beside the arc block, in the same rows. */
export const DUALS = {
  numbers: [
    // Σ x z + Σ δ λ + Σ s ζ + Σ u v, where u = maxRate − s; and the sum of those products' barrier weights.
    "complementarity",
    "totalWeight",
    // Σ |flow imbalance| × `priceScale`, and Σ |dual infeasibility| × flow. Both are in units of utility.
    "primalResidual",
    "dualResidual",
    // Of conjugate gradients: residual · gain × residual, and the primal residual that a step would leave.
    "norm",
    "error",
  ],
  counts: ["nodes", "links", "sessions", "width"],
  arrays: {
    nodePrice: floats(perNodePair), // w
    reducedCost: floats(perLinkPair), // z
    marginal: floats(perSession), // y, which becomes U′(s)
    marginalDrift: floats(perSession), // the step of y where s stays
    floorPrice: floats(perSession), // ζ, the multiplier of s ≥ 0
    limitPrice: floats(perSession), // v, the multiplier of s ≤ maxRate
    // Each complementary product has as its target its barrier weight ω times μ. A link's own weight is 1.
    commodityWeight: floats(perLane),
    sessionWeight: floats(perSession),
    commodityRatePerPrice: floats(perLane), // Σ s / (y + ζ)
    // The size of a commodity's prices and flows at a node.
    priceScale: floats(perNodePair),
    flowScale: floats(perNodePair),
    flowGradient: floats(perLinkPair), // Δx = X⁻¹ (this + Δw[tail] − Δw[head])
    product: floats(perNodePair),
  },
} as const;

/** The unknowns of back-pressure, in the rows of the arc block. */
export const PRESSURE = {
  numbers: [],
  counts: ["nodes", "links", "sessions", "width"],
  arrays: {
    queue: floats(perNodePair), // u
    service: floats(perNodePair),
    queueSum: floats(perNodePair), // over the rounds of an epoch
    usable: floats(perLinkPair), // 1 where the session may use the link, else 0
    largestRate: floats(perSession),
  },
} as const;
