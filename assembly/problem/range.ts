// Stand-ins at both ends of the range of a double. Portable.

/** Stands for infinity, where a value must stay finite: in JSON, or in a sum along a path. */
export const FAR = 1e300;
/** Stands for 0, where a value must stay positive: in a divisor, or in a price or a flow that would underflow. */
export const TINY = 1e-290;
