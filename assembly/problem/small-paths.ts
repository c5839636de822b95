// When a path is small, by the share of its session's rate that it carries. Portable.

/** A path under this share is dropped, unless the tolerance needs it. */
export const DROP_TOLERANCE = 1e-6;
/** A path under this share is likely to be a residue of the barrier, and is emptied where that costs little. */
export const RESIDUE_SHARE = 1e-4;
