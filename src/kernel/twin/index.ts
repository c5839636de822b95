// The kernels of the TypeScript back end: scalar twins of the SIMD kernels, and the portable ones.
export * from "../../../assembly/portable.js";
export { advanceFlows, findDirection, linkBarrierGain, linkDecrement } from "./barrier.js";
export { factorRows, solveFactored } from "./cholesky.js";
export { beginDualConjugate, findDualError, sweepConjugate } from "./conjugate.js";
export { applyLinkInverses, invertLinks, splitDual } from "./links.js";
export { findFlowSteps, lineariseFlows, measureFlows, moveFlows } from "./primal-dual.js";
export { findCheapest } from "./search.js";
export { sweep } from "./sweep.js";
