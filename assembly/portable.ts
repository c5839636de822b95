// Scalar kernels that are valid AssemblyScript and valid TypeScript. Both back ends run this source.

export { listArcs } from "./flow/push-relabel";
export { pushBackPressure } from "./paper/back-pressure";
export { assembleDual, correctDual, writeDualResidual } from "./paper/direct";
export { extractMeanPaths, extractNewtonPaths } from "./paper/largest-flow";
export { priceByPotential, priceByQueues } from "./paper/pressure";
export { lowerFlows, setTolls, sumCommodities, sumDoubt, widenPaths } from "./paper/scaling";
export { findRateSteps, invertSources, rateStepLimit, sourceGain, sumSpend } from "./paper/sources";
export { findPriceFloors } from "./problem/utility";
export { certify, matchSpend, sumUtility, tightenPrices } from "./proof/certificate";
export { planSearches } from "./proof/plan";
export {
  clearPaths,
  copyPaths,
  copyPrices,
  fillSpare,
  hopCount,
  pathCount,
  removeEmptyPaths,
  shareEvenly,
  shrinkToFit,
  sumRates,
} from "./proof/routing";
export { markSettled, steepestUnsettled } from "./proof/settled";
export { beginSearches, makeSearch, searchByDijkstra, wantBelow } from "./proof/shortest";
export { clearIdlePrices, dropDust, gatherPaths } from "./proof/tidy";
export { hasCircles, untangle } from "./proof/untangle";
