export { applyLinkInverses, invertLinks, splitDual } from "./arc/links";
export { advanceFlows, findDirection, linkBarrierGain, linkDecrement } from "./arc/step";
export { sweep } from "./arc/sweep";
export { factorRows, repeatTile } from "./dense/cholesky";
export { solveFactored } from "./dense/solve";
export * from "./path/index";
export * from "./portable";

/** Where the module's own data ends and the arena begins. */
export function heapBase(): usize {
  return __heap_base;
}
