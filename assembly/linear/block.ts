// Portable.

/** Cholesky factors this many rows together, sharing each pass over the earlier rows. They fit in the second-level cache. */
export const BLOCK_ROWS = 32;
