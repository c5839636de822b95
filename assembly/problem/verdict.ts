// Why a run of pivots returned. Portable.

/** Its slice of work is done, or the basis is as large as its array. */
export const PAUSED = 0;
/** No path at hand can help, so it needs a search. */
export const STUCK = 1;
/** Every session has stopped growing. */
export const GROWN = 2;
