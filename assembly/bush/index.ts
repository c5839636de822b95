export { groupSessions } from "./demand";
export { evaluateBushes } from "./evaluate";
export { fitRates, sumDetour, writeFlows } from "./feasible";
export { anchorSessions, finishEvaluation, seedBushPrices } from "./formulation";
export { multiplyBushes } from "./hessian";
export { assembleBushes, chooseBushRows, gatherRows, scatterRows, sumBushDiagonals } from "./precondition";
export { lineariseBushes, slopeAtEnd, stepPrices, turnPricesToTolls } from "./prices";
export { rebuildBushes } from "./rebuild";
export { followBushLoads, loadTrees } from "./trees";
