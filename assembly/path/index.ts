export { stripFlow } from "../flow/push-relabel";
export { flowAlone } from "./alone";
export { assembleNormal } from "./assemble";
export { deterFound, fitMaster, measureMaster, sumSaving, updateColumns } from "./columns";
export { readDirection, writeRightSide } from "./direction";
export { linearise, regulariseLinks } from "./linearise";
export { describeNormal, multiplyNormal } from "./multiply";
export { prefixCount } from "./prefix-tree";
export {
  adoptPaths,
  enterCold,
  limitsMayFit,
  routeAtLimits,
  seedPrices,
  setBarrierWeights,
  settleWarmUp,
  warmUpRound,
} from "./start";
export { advanceInterior, surveyDirection } from "./step";
export { addMissing, enterWarm, wantMissing } from "./warm";
