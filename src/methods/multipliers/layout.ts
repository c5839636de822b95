import { floats, ints, perLink } from "../../problem/arrays.js";

/** The augmented Lagrangian's terms. A link's price is its cost plus max(0, multiplier + penalty × (load − target)). */
export const LAGRANGIAN = {
  numbers: [],
  counts: ["links"],
  tallies: ["stamp"],
  arrays: {
    multiplier: floats(perLink),
    penalty: floats(perLink),
    boost: floats(perLink), // a factor on the penalty
    target: floats(perLink), // the load above which the penalty raises the toll
    linkMark: ints(perLink), // equal to `stamp` on the links of the path last marked
    // The links on which two paths differ: first those that lose flow, then those that gain it.
    differing: ints((n) => 2 * n.links),
  },
} as const;
