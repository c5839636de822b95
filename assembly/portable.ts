// Scalar kernels that are valid AssemblyScript and valid TypeScript. Both back ends run this source.
export { pushBackPressure } from "./arc/back-pressure";
export { assembleDual, correctDual, writeDualResidual } from "./arc/direct";
export { findRateSteps, invertSources, rateStepLimit, sourceGain, sumDoubt, sumSpend } from "./arc/sources";
export { certify, sumUtility, tightenPrices } from "./proof/certificate";
export { extractPaths, priceByPressure } from "./proof/largest-flow";
export {
  clearPaths,
  copyPrices,
  fillSpare,
  hopCount,
  pathCount,
  removeEmptyPaths,
  shrinkToFit,
  sumRates,
} from "./proof/routing";
export { findCheapest, wantBelow } from "./proof/shortest";
export { clearIdlePrices, dropDust, gatherPaths } from "./proof/tidy";
export { findPriceFloors } from "./proof/utility";
