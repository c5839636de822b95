import { floats, ints, type Length, perLink, perPath, perSession } from "../../problem/arrays.js";

const perPrefix: Length = (n) => n.prefixCapacity;
const perBlockRow: Length = (n) => n.links + 1;

/** path-newton's other unknowns and its Newton system, in the notation of docs/methods.md. */
export const INTERIOR = {
  numbers: [
    // The sum and the total barrier weight of the complementary products x z, δ λ and u v.
    "complementarity",
    "weightSum",
    // The steps at which the direction meets the boundary.
    "primalLimit",
    "dualLimit",
    // After steps a and b the products sum to complementarity + a primalSlope + b dualSlope + a b cross.
    "primalSlope",
    "dualSlope",
    "cross",
    // The most of its session's rate that a new path may start with.
    "entryShare",
    // Of assembly/path/formulation/concurrent-flow.ts. Where θ is fixed, the corner is infinite.
    "factor",
    "factorStep",
    "factorResidual",
    "corner",
  ],
  counts: ["links", "sessions", "pathCapacity", "prefixCapacity"],
  tallies: ["prefixes", "blockSize"],
  arrays: {
    slack: floats(perLink), // δ
    price: floats(perLink), // λ
    fullPrice: floats(perLink), // λ + cost
    load: floats(perLink),
    slackStep: floats(perLink),
    priceStep: floats(perLink),
    linkResidual: floats(perLink),
    loadStep: floats(perLink),
    diagonal: floats(perLink), // of Σ R Θ Rᵀ
    linkCompliance: floats(perLink), // the rest of the diagonal
    border: floats(perLink),
    sessionScaling: floats(perLink), // Σ d over one session's paths on the link; 0 between sessions
    isTried: ints(perLink), // whether the warm-up has used the link
    row: ints(perLink), // the link's row in the matrix, or −1
    linkOfRow: ints(perLink),
    total: floats(perSession), // s
    marginal: floats(perSession), // y
    limitSlack: floats(perSession), // u
    limitPrice: floats(perSession), // v
    budget: floats(perSession),
    barrierWeight: floats(perSession), // ω: the session's products aim at ω μ
    linkBarrierWeight: floats(perLink),
    totalStep: floats(perSession),
    correctedResidual: floats(perSession),
    marginalStep: floats(perSession),
    limitSlackStep: floats(perSession),
    limitPriceStep: floats(perSession),
    limitResidual: floats(perSession),
    marginalResidual: floats(perSession), // the right side of Δy + stiffness Δs
    stiffness: floats(perSession), // α y / s
    resistance: floats(perSession), // 1 / h: the stiffness, and v / u
    proximalPrice: floats(perSession), // the scale of the proximal term on its flows
    entryPrice: floats(perSession), // the scale of a new path's z
    power: floats(perSession), // α, or 1 if that is more
    heaviest: ints(perSession), // b
    inverseScaling: floats(perSession), // 1 / D
    compliance: floats(perSession), // D h / (D + h)
    held: floats(perSession), // the least price of its paths
    scaling: floats(perPath), // d = x / z
    descent: floats(perPath), // minus the reduced gradient
    pathResidual: floats(perPath),
    flowStep: floats(perPath),
    reducedCostStep: floats((n) => n.pathCapacity + 1),
    sessionScratch: floats(perSession),
    // The tree of assembly/path/prefix-tree.ts.
    lastHopPrefix: ints(perLink),
    prefixLink: ints(perPrefix),
    prefixParent: ints(perPrefix),
    prefixChild: ints(perPrefix),
    prefixSibling: ints(perPrefix),
    prefixValue: floats(perPrefix),
    prefixLoad: floats(perPrefix),
    // One session's block of the matrix.
    blockRow: ints(perBlockRow),
    blockPosition: ints(perBlockRow),
    blockMean: floats(perBlockRow),
    blockSeen: ints(perBlockRow),
    blockBase: floats(perBlockRow),
    detour: ints(perBlockRow),
    detourSign: floats(perBlockRow),
    // The share of the primal, then the dual, unknowns that reach 0 in each 32nd of a full step.
    blocked: floats(() => 64),
  },
} as const;
