import { floats } from "../problem/arrays.js";

/** The right side of a Newton system, which a solver replaces by the solution. It has room for padding to 4 rows. */
export const SYSTEM = {
  numbers: [],
  counts: ["rowCapacity"],
  tallies: ["rows"],
  arrays: { vector: floats((n) => n.rowCapacity + 3) },
} as const;

/** A symmetric positive definite matrix, padded with empty rows to a `size` that is a multiple of 4. */
export const DENSE = {
  numbers: [],
  counts: ["size"],
  arrays: {
    // Row-major. An entry off the diagonal is the sum of [i][j] and [j][i], so a writer may use either.
    matrix: floats((n) => n.size * n.size),
    // The factor, four rows to a panel: panel I starts at 8 I (I + 1) and holds [column][4 rows].
    panels: floats((n) => (n.size * (n.size + 4)) / 2),
    inversePivot: floats((n) => n.size),
  },
} as const;
