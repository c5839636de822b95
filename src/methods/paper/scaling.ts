// When and how flows are kept on the scale of their traffic. assembly/paper/scaling.ts says why.
import type { Kernel } from "../../kernel/kernel.js";

/** An idle link carries about this share of its commodity's rate, and at most that share of the widest walk through it. */
const [IDLE_SHARE, OF_WIDTH] = [0.3, 0.15];
/** The tolls of so many hops stay under what a commodity is worth. */
const TOLL_HOPS = 20;
/** Up to this ratio of capacities, and with a commodity for each session, the paper's plain barrier does well. */
const PLAIN_SPREAD = 300;

export interface Scaling {
  isScaled: boolean;
  /** Whether the widest paths are needed too. */
  isSpread: boolean;
  /** No session starts with more, so that all of them fit on any link. */
  firstRate: number;
}

/** It rests on two counts and two network-wide maxima, so agents can choose it too. */
export function chooseScaling(sessions: number, commodities: number, narrowest: number, widest: number): Scaling {
  const isSpread = widest > PLAIN_SPREAD * narrowest;
  const isScaled = isSpread || commodities < sessions;
  return { isScaled, isSpread, firstRate: isScaled ? narrowest / sessions : Infinity };
}

/** Sets the tolls by the commodities' sums, at the barrier weight t. */
export function followRates(run: Kernel["run"], arc: Arc, t: number): void {
  run.setTolls(arc, t, IDLE_SHARE, TOLL_HOPS, OF_WIDTH);
}
