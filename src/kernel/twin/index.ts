// The kernels of the TypeScript back end: scalar twins of the SIMD kernels, and the portable ones.
export * from "../../../assembly/portable.js";
export { factorRows, solveFactored } from "./cholesky.js";
export { applyLinkInverses, invertLinks, splitDual } from "./links.js";
export { findCheapest } from "./search.js";
export { advanceFlows, findDirection, linkBarrierGain, linkDecrement } from "./step.js";
export { sweep } from "./sweep.js";
