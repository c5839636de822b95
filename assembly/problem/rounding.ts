// The relative errors that count as rounding. Portable.

/**
 * The relative rounding error of a sum or a difference of doubles, such as a path's price or what is left of a flow.
 */
export const SUM_ROUNDING = 1e-13;
/** Two values that were reached in different ways are equal within this share. */
export const TIE_ROUNDING = 1e-12;
/**
 * The relative rounding error of a sum of products with the inverse of a simplex basis, which gathers error with each
 * pivot.
 */
export const PIVOT_ROUNDING = 2e-10;
/** In a Cholesky factor, a pivot below this share of its diagonal is rounding noise. Its unknown is set to 0. */
export const LEAST_PIVOT = 1e-15;
/** A link is full, or a level or a utilisation is reached, within this share. */
export const LOAD_ROUNDING = 1e-9;
