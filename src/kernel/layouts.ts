// The memory layout, stated once. assembly/build.mts turns each entry of LAYOUTS into an AssemblyScript class.
// A `first…` array is a CSR index: item i owns the entries from first[i] up to first[i + 1].
import { floats, ints } from "./block.js";

const perNode = (n: Record<string, number>): number => n.nodes;
const perLink = (n: Record<string, number>): number => n.links;
const perSession = (n: Record<string, number>): number => n.sessions;
const perPath = (n: Record<string, number>): number => n.pathRoom;
const perStem = (n: Record<string, number>): number => n.stemRoom;

/** The problem in the kernel's units: live links sorted by head, and servable sessions sorted by destination. */
export const NET = {
  numbers: [
    "logRateUnit",
    // A rate that no session can reach. It brackets every search for a best rate.
    "reach",
  ],
  counts: ["nodes", "links", "sessions", "allowedPaths", "allowedHops", "tableBlocks"],
  arrays: {
    tail: ints(perLink),
    head: ints(perLink),
    capacity: floats(perLink),
    firstIn: ints((n) => n.nodes + 1),
    transit: ints(perNode),
    source: ints(perSession),
    destination: ints(perSession),
    weight: floats(perSession),
    // Negative for a user-supplied utility.
    alpha: floats(perSession),
    maxRate: floats(perSession),
    // U′(reach) for a session without a limit: below this price its term of the bound runs away.
    priceFloor: floats(perSession),
    // A session with no entry here may use any path.
    firstAllowed: ints((n) => n.sessions + 1),
    firstAllowedHop: ints((n) => n.allowedPaths + 1),
    allowedHop: ints((n) => n.allowedHops),
    // The last search: each session's cheapest price, and the price under which its path was wanted.
    cheapest: floats(perSession),
    wanted: floats(perSession),
    // Cheapest prices as [block][node][8 destinations], with the links by tail. A node that cannot be crossed
    // has Infinity there. With no blocks, each destination gets a search by Dijkstra.
    table: floats((n) => 8 * n.nodes * n.tableBlocks),
    sweepOrder: ints(perNode),
    firstOut: ints((n) => n.nodes + 2),
    outLink: ints(perLink),
    outRow: ints(perLink),
    // Scratch.
    distance: floats(perNode),
    via: ints(perNode),
    nodeMark: ints(perNode),
    heapKey: floats((n) => n.links + 3),
    heapNode: ints((n) => n.links + n.nodes + 3),
    linkScratch: floats(perLink),
    linkFlow: floats(perLink),
    nextLink: ints(perLink),
    nodeCursor: ints(perNode),
    lossByDecade: floats(() => 16),
  },
} as const;

/** Paths with rates, link prices, and the proof that goes with them. */
export const ROUTING = {
  numbers: [
    // bound − utility, and Σ rate U′(rate): the gap is their ratio.
    "excess",
    "spend",
    // The largest relative distance between an unlimited session's marginal utility and its cheapest price.
    "mismatch",
  ],
  counts: ["links", "sessions", "pathRoom", "hopRoom"],
  arrays: {
    firstPath: ints((n) => n.sessions + 1),
    firstHop: ints((n) => n.pathRoom + 1),
    hop: ints((n) => n.hopRoom),
    rate: floats(perPath),
    total: floats(perSession),
    load: floats(perLink),
    price: floats(perLink),
    // path-newton's x and z, and each path's price. Unlike `rate`, x may overload a link.
    flow: floats(perPath),
    slack: floats(perPath),
    cost: floats(perPath),
    owner: ints(perPath),
    leaf: ints(perPath),
  },
} as const;

/** path-newton's other unknowns and its Newton system, in the notation of docs/methods.md. */
export const INTERIOR = {
  numbers: [
    // The sum and the total emphasis of the complementary products x z, δ λ and u v.
    "products",
    "mass",
    // G: what the sessions would save on their cheapest paths.
    "saving",
    // The steps at which the direction meets the boundary.
    "primalLimit",
    "dualLimit",
    // After steps a and b the products sum to products + a primalSlope + b dualSlope + a b cross.
    "primalSlope",
    "dualSlope",
    "cross",
  ],
  counts: ["links", "sessions", "pathRoom", "stemRoom"],
  arrays: {
    room: floats(perLink), // δ
    price: floats(perLink), // λ
    load: floats(perLink),
    roomStep: floats(perLink),
    priceStep: floats(perLink),
    linkAim: floats(perLink),
    linkSum: floats(perLink),
    row: ints(perLink), // the link's row in the matrix, or −1
    total: floats(perSession), // s
    marginal: floats(perSession), // y
    limitRoom: floats(perSession), // u
    limitPrice: floats(perSession), // v
    budget: floats(perSession),
    emphasis: floats(perSession), // ω: the session's products aim at ω μ
    linkEmphasis: floats(perLink),
    totalStep: floats(perSession),
    driftAim: floats(perSession),
    marginalStep: floats(perSession),
    limitRoomStep: floats(perSession),
    limitPriceStep: floats(perSession),
    limitAim: floats(perSession),
    drift: floats(perSession), // the right side of Δy + stiffness Δs
    stiffness: floats(perSession), // α y / s
    power: floats(perSession), // α, or 1 if that is more
    heaviest: ints(perSession), // b
    inverseEase: floats(perSession), // 1 / D
    compliance: floats(perSession), // D h / (D + h)
    held: floats(perSession), // the least price of its paths
    ease: floats(perPath), // d = x / z
    pull: floats(perPath),
    slackAim: floats(perPath),
    flowStep: floats(perPath),
    slackStep: floats((n) => n.pathRoom + 1),
    sessionSum: floats(perSession),
    // The forest of assembly/path/stems.ts.
    stems: ints(() => 1),
    lastHopStem: ints(perLink),
    stemLink: ints(perStem),
    stemParent: ints(perStem),
    stemChild: ints(perStem),
    stemSibling: ints(perStem),
    stemValue: floats(perStem),
    stemLoad: floats(perStem),
    // One session's block of the matrix.
    blockRow: ints((n) => n.links + 1),
    blockPlace: ints((n) => n.links + 1),
    blockMean: floats((n) => n.links + 1),
    blockSeen: ints((n) => n.links + 1),
    blockBase: floats((n) => n.links + 1),
    blockSize: ints(() => 1),
    detour: ints((n) => n.links + 1),
    detourSign: floats((n) => n.links + 1),
    // The share of the primal, then the dual, unknowns that reach 0 in each 32nd of a full step.
    blocked: floats(() => 64),
  },
} as const;

/** A symmetric positive definite system. `size` is a multiple of 4; rows from `rows` on are padding. */
export const DENSE = {
  numbers: [],
  counts: ["rows", "size"],
  arrays: {
    // Row-major. An entry off the diagonal is the sum of [i][j] and [j][i], so a writer may use either.
    matrix: floats((n) => n.size * n.size),
    // The factor, four rows to a panel: panel I starts at 8 I (I + 1) and holds [column][4 rows].
    panels: floats((n) => (n.size * (n.size + 4)) / 2),
    inversePivot: floats((n) => n.size),
    vector: floats((n) => n.size),
  },
} as const;

/** The basis of the walk to a vertex: as many tight links (rows) as basic paths (columns). */
export const VERTEX = {
  numbers: [],
  counts: ["links", "sessions", "sizeRoom"],
  arrays: {
    inverse: floats((n) => n.sizeRoom * n.sizeRoom), // [row][column]
    size: ints(() => 1),
    rowOf: ints(perLink), // plus 1, so 0 is none
    basicPath: ints((n) => n.sizeRoom),
    basicSession: ints((n) => n.sizeRoom),
    key: ints(perSession),
    column: floats((n) => n.sizeRoom),
    border: floats((n) => n.sizeRoom),
    keyChange: floats(perSession),
    loadChange: floats(perLink),
  },
} as const;

const perLinkPair = (n: Record<string, number>): number => (n.links + 1) * n.width;
const perNodePair = (n: Record<string, number>): number => n.nodes * n.width;
const perLane = (n: Record<string, number>): number => n.width;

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
    room: floats(perLink), // δ
    roomStep: floats(perLink),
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

/** Links in both directions, and the scratch of the search for a session's largest flow. */
export const FLOW = {
  numbers: [],
  counts: ["nodes", "links"],
  arrays: {
    // Arc 2 l is link l, and arc 2 l + 1 its reverse.
    firstArc: ints((n) => n.nodes + 1),
    arc: ints((n) => 2 * n.links),
    arcEnd: ints((n) => 2 * n.links),
    spare: floats((n) => 2 * n.links),
    level: ints(perNode),
    cursor: ints(perNode),
    queue: ints(perNode),
    trail: ints(perNode),
  },
} as const;

export const LAYOUTS = {
  Net: NET,
  Routing: ROUTING,
  Interior: INTERIOR,
  Dense: DENSE,
  Vertex: VERTEX,
  Arc: ARC,
  Flow: FLOW,
};
