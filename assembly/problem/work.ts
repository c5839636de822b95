// Estimates of work, in about nanoseconds. Portable.

/** The work of visiting one link, as a hop of a path or from a node that a search has settled. */
export const VISIT_WORK = 4;
/** The work of passing one node or label through a search's heap. */
export const HEAP_WORK = 40;
/** The work of reading off one session's price. */
export const SESSION_WORK = 10;
/** The work of a whole search of one destination, for each link in the network. */
export const SEARCH_WORK = 8;
