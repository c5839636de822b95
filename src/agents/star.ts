// One node's share of the mathematics. The node runs the ordinary kernels on its star: itself (row 0), its
// neighbours (rows 1 on) and the links between them. Both ends of a link keep its flows, and compute the same bits.

import { pressureOf } from "../../assembly/paper/pressure.js";
import { formOf } from "../../assembly/problem/utility.js";
import type { Block } from "../kernel/block.js";
import { NET } from "../kernel/layout.js";
import { HeapStore } from "../kernel/twin/heap-store.js";
import * as run from "../kernel/twin/index.js";
import { type ArcBlock, createEmptyArcBlock } from "../methods/paper/arc-block.js";
import { LEAST_PRESSURE } from "../methods/paper/barrier-schedule.js";
import type { AgentSetup } from "./types.js";

/** Stands for infinity, which JSON cannot carry. */
export const FAR = 1e300;

export class Star {
  /** Its links, over all commodities, and the sessions that start here. */
  readonly arc: ArcBlock;
  readonly net: Block<typeof NET>;

  constructor(readonly setup: AgentSetup) {
    const { neighbours, links, sources, commodities } = setup;
    const store = new HeapStore();
    const star = {
      nodes: neighbours.length + 1,
      tail: links.map(({ outgoing, neighbour }) => (outgoing ? 0 : neighbour + 1)),
      head: links.map(({ outgoing, neighbour }) => (outgoing ? neighbour + 1 : 0)),
      capacity: links.map(({ capacity }) => capacity),
      source: new Int32Array(sources.length),
      commodity: sources.map(({ commodity }) => commodity),
    };
    this.arc = createEmptyArcBlock(store, star, commodities);
    const none = { nodes: 0, links: 0, destinations: 0, searches: 0, allowedPaths: 0, allowedHops: 0, tableBlocks: 0 };
    this.net = store.create(NET, { ...none, sessions: sources.length });
    sources.forEach(({ weight, alpha, maxRate = Infinity }, f) => {
      this.net.weight[f] = weight;
      this.net.form[f] = formOf(alpha);
      this.net.alpha[f] = alpha;
      this.net.maxRate[f] = maxRate;
    });
  }

  /** One row of an array by commodity: this node's, or a link's. */
  row(array: Float64Array, index = 0): number[] {
    const { width, commodities } = this.arc;
    const row: number[] = new Array(commodities);
    for (let k = 0; k < commodities; k++) row[k] = array[index * width + k];
    return row;
  }

  setNeighbourRows(array: Float64Array, rows: number[][]): void {
    const { width, commodities } = this.arc;
    for (let n = 0; n < rows.length; n++) for (let k = 0; k < commodities; k++) array[(n + 1) * width + k] = rows[n][k];
  }

  /** The start of `createArcBlock`, given which commodities may leave and arrive at each node of the star. */
  start(leaves: number[][], arrives: number[][], firstRate: number): void {
    const { links, commodities, width, tail, head, capacity, flow, free, rate } = this.arc;
    for (let l = 0; l < links; l++) {
      for (let k = 0; k < commodities; k++) {
        if (!leaves[tail[l]][k] || !arrives[head[l]][k]) continue;
        flow[l * width + k] = capacity[l] / (commodities + 1);
        if (tail[l] === 0) free[k] = 1;
      }
    }
    this.setup.sources.forEach(({ commodity }, f) => {
      for (let l = 0; l < links; l++) if (tail[l] === 0) rate[f] += flow[l * width + commodity];
      rate[f] = Math.min(rate[f], this.net.maxRate[f] / 2, firstRate);
    });
  }

  linearise(t: number, alpha: number): void {
    run.invertSources(this.net, this.arc, t);
    run.splitDual(this.arc, alpha);
    this.arc.velocity.fill(0);
  }

  /** This node's part of the squared decrement, and its step limit. Each end counts half of a link. */
  direction(): { decrement: number; limit: number } {
    const { arc } = this;
    run.findDirection(arc);
    const decrement = run.findRateSteps(arc) + run.linkDecrement(arc) / 2;
    return { decrement, limit: Math.min(arc.stepLimit, run.rateStepLimit(this.net, arc)) };
  }

  gain(t: number, step: number): number {
    const { arc } = this;
    return run.sourceGain(this.net, arc, t, step) + (run.linkBarrierGain(arc, step) + step * arc.pressureGain) / 2;
  }

  /** What this node sends of each commodity, less what comes in and starts here. */
  excess(): number[] {
    const { links, width, tail, flow, free, rate, commodity } = this.arc;
    const excess = this.row(free).fill(0);
    for (let l = 0; l < links; l++)
      for (const k of excess.keys()) excess[k] += (tail[l] === 0 ? 1 : -1) * flow[l * width + k];
    for (const [f, k] of commodity.entries()) excess[k] -= rate[f];
    return excess.map((value, k) => free[k] * value);
  }

  price(link: number, t: number): number {
    return pressureOf(this.arc, this.arc.potential, link, LEAST_PRESSURE) / t;
  }
}
