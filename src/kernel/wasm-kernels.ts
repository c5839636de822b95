import type * as twin from "./twin/index.js";

/** The module's exports: all that the twin has, and the kernels of assembly/path, where they are described. */
export type WasmKernels = typeof twin & {
  heapBase(): number;
  repeatTile(d: Dense, depth: number, times: number): void;

  prepareTable(net: Net): void;
  fillTable(net: Net, priced: Routing): boolean;

  limitsMayFit(net: Net): boolean;
  routeAtLimits(net: Net, r: Routing): boolean;
  seedPrices(net: Net, s: Interior, r: Routing): void;
  warmUpRound(net: Net, s: Interior, pool: Routing, found: Routing, next: Routing, round: number): number;
  settleWarmUp(net: Net, s: Interior, r: Routing): number;
  weighProducts(net: Net, s: Interior, r: Routing): void;
  wantMissing(net: Net, r: Routing): void;
  addMissing(net: Net, pool: Routing, found: Routing, next: Routing): void;
  enterWarm(net: Net, s: Interior, r: Routing, pool: Routing, mu: number): void;
  enterCold(net: Net, s: Interior, r: Routing, mu: number): void;

  stemCount(s: Interior): number;
  measurePool(net: Net, s: Interior, pool: Routing, entry: number, margin: number): void;
  fitPool(net: Net, s: Interior, pool: Routing): void;
  deterFound(net: Net, s: Interior, found: Routing, isFirst: boolean): number;
  sumSaving(net: Net, s: Interior): number;
  renewPool(net: Net, s: Interior, pool: Routing, found: Routing, next: Routing, mu: number, light: number): void;

  linearise(net: Net, s: Interior, pool: Routing, coupling: number): number;
  assembleNormal(s: Interior, pool: Routing, d: Dense, damping: number): void;
  writeRightSide(net: Net, s: Interior, pool: Routing, d: Dense, target: number, secondOrder: number): void;
  readDirection(net: Net, s: Interior, pool: Routing, d: Dense): void;
  surveyDirection(s: Interior, pool: Routing, rows: number, passing: number): void;
  advanceInterior(s: Interior, pool: Routing, primal: number, dual: number, least: number): number;

  chooseKeys(r: Routing, v: Vertex): void;
  walkToVertex(net: Net, r: Routing, v: Vertex, from: number, to: number): boolean;
};
