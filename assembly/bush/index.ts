export { anchorSessions, groupSessions } from "./demand";
export { evaluateBushes } from "./evaluate";
export { fitRates, sumDetour, writeFlows } from "./feasible";
export { multiplyBushes } from "./hessian";
export { assembleBushes, chooseBushRows, gatherRows, scatterRows, sumBushDiagonals } from "./precondition";
export { lineariseBushes, seedBushPrices, slopeAtEnd, stepPrices, tieRates, turnPricesToTolls } from "./prices";
export { rebuildBushes } from "./rebuild";
export { followBushLoads, loadTrees } from "./trees";
