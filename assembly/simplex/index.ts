export { widenInverse } from "./basis";
export { groupFace, narrowFace, searchFace } from "./face";
export { admitAll, crossOver, lowerCost, priceBasis, sumCost, wantSavings } from "./min-cost";
export { compactPool, listCandidates, loadPool, unloadPool } from "./pool";
export { freezeBlocked, raiseFactor, sumGrowth, wantUnblocking } from "./raise";
export { repairLoads } from "./refresh";
