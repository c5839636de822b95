// Why a run of pivots returned, and the room that it needs. Portable.

/** The run's slice of work is done, or the basis is as large as its array. */
export const PAUSED = 0;
/** No path can help, of those at hand or of all. */
export const STUCK = 1;
/** Every session has stopped growing. */
export const GROWN = 2;
/** It is time to bound the factor by the prices of the block. */
export const BOUND_DUE = 3;

/** The most new paths that are compared for one pivot. A run pauses unless the pool has room for them. */
export const SHORT_LIST = 4;
