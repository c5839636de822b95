export { widenInverse } from "./basis";
export { admitAll, crossOver, lowerCost, priceBasis, sumCost, wantSavings } from "./cheapen";
export { groupFace, narrowFace, searchFace } from "./face";
export { compactPool, listCandidates, loadPool, unloadPool } from "./pool";
export { raiseFactor, settleBlocked, sumGrowth, wantRelief } from "./raise";
export { repairLoads } from "./refresh";
