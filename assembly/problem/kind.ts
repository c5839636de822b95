// The kinds of subproblem. src/kernel/subproblem.ts says what each asks. Portable.

export const UTILITY = 0;
export const CONCURRENT_FLOW = 1;
export const MIN_COST = 2;
export const MAX_MIN = 3;
