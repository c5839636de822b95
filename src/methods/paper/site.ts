// Where a scheme runs: in one process that holds the whole network, or at one agent, which holds a node and its links.
// Each scheme is written once, for a site.
import type { Block } from "../../kernel/block.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { NET } from "../../kernel/layout.js";
import type { ArcBlock } from "./arc-block.js";

export { FAR } from "../../../assembly/problem/range.js";

/** Work that may wait. An agent yields a neighbour's index, and resumes with its message. One process only pauses. */
// biome-ignore lint/suspicious/noConfusingVoidType: a pause is what a `Run` yields.
export type Coroutine<Result> = Iterable<number | void, Result, number[]>;

export interface Site {
  readonly kernel: Kernel;
  readonly net: Block<typeof NET>;
  readonly arc: ArcBlock;
  /** The number of sessions in the whole network. */
  readonly sessions: number;
  /** The network-wide sums of `sums`, followed by the maxima of `maxima`. */
  combine(sums: number[], maxima?: number[]): Coroutine<number[]>;
  /** Calls `relax`, which changes those arrays by node, until it changes nothing anywhere. False if interrupted. */
  flood(arrays: Float64Array[], relax: () => boolean): Coroutine<boolean>;
  /** Sweeps of the splitting. False if interrupted. */
  sweep(count: number, momentum: number, stride: number): Coroutine<boolean>;
}

export interface Scheme {
  /** Finds the first point. False if interrupted, or if no session is in reach. */
  start(): Coroutine<boolean>;
  /** Takes one Newton step. Unless it has `moved`, the point is as it was. */
  step(): Coroutine<"moved" | "interrupted" | "stalled">;
  /** About the gap that the point would prove; Infinity where a proof is not worth trying. */
  readonly expectedGap: number;
  /** Whether the steps have stopped making progress. */
  readonly isStuck: boolean;
  /** w, by node and commodity. */
  readonly nodePrices: Float64Array;
  /** Brings the arc block's `price` up to date. */
  setPrices(): void;
}

/**
 * A proof is tried only once the expected gap is within this factor of the tolerance. The proved gap is seldom better
 * than the expected one by more.
 */
const MOST_OVERESTIMATE = 4;

export const isWorthProving = (scheme: Scheme, tolerance: number): boolean =>
  scheme.expectedGap <= MOST_OVERESTIMATE * tolerance;

/** Every link needs a price, so idle links get a floor. The floors together take up this share of the gap aimed at. */
export const IDLE_PRICE_SHARE = 1e-3;

/** Turns the site's own sums by commodity into the network's, and returns the gap's scale. `more` is one more row to sum. */
export function* combineCommodities(site: Site, more: Float64Array): Coroutine<number> {
  const { arc } = site;
  const { commodities } = arc;
  const rows = [arc.commodityRate, arc.commodityGapScale, more];
  const own: number[] = [];
  for (const row of rows) for (let k = 0; k < commodities; k++) own.push(row[k]);
  const sums = yield* site.combine(own);
  for (let i = 0; i < sums.length; i++) rows[Math.floor(i / commodities)][i % commodities] = sums[i];
  return arc.commodityGapScale.reduce((sum, gapScale) => sum + gapScale, 0);
}
