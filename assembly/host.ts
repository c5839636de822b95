/** A user-supplied utility of one session (order 0) or its derivative of order 1 or 2, in the kernel's units. */
export declare function userUtility(session: i32, order: i32, rate: f64): f64;
