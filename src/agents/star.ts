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

export class Star {
  /** The links, over all sessions. Sessions that start elsewhere have no rate here. */
  readonly arc: ArcBlock;
  /** The sessions that start here, alone. */
  readonly own: ArcBlock;
  readonly net: Block<typeof NET>;

  constructor(readonly setup: AgentSetup) {
    const { neighbours, links, sources, sessions } = setup;
    const store = new HeapStore();
    this.arc = createEmptyArcBlock(store, {
      nodes: neighbours.length + 1,
      tail: links.map(({ outgoing, neighbour }) => (outgoing ? 0 : neighbour + 1)),
      head: links.map(({ outgoing, neighbour }) => (outgoing ? neighbour + 1 : 0)),
      capacity: links.map(({ capacity }) => capacity),
      source: new Int32Array(sessions),
    });
    this.own = createEmptyArcBlock(store, {
      nodes: 1,
      tail: [],
      head: [],
      capacity: [],
      source: new Int32Array(sources.length),
    });
    this.net = store.create(NET, {
      nodes: 0,
      links: 0,
      sessions: sources.length,
      destinations: 0,
      searches: 0,
      allowedPaths: 0,
      allowedHops: 0,
      tableBlocks: 0,
    });
    sources.forEach(({ weight, alpha, maxRate = Infinity }, i) => {
      this.net.weight[i] = weight;
      this.net.form[i] = formOf(alpha);
      this.net.alpha[i] = alpha;
      this.net.maxRate[i] = maxRate;
    });
  }

  /** This node's row of a node-by-session array. */
  row(array: Float64Array): number[] {
    const row: number[] = [];
    for (let f = 0; f < this.arc.sessions; f++) row.push(array[f]);
    return row;
  }

  setNeighbourRows(array: Float64Array, rows: number[][]): void {
    const { width, sessions } = this.arc;
    for (let k = 0; k < rows.length; k++) for (let f = 0; f < sessions; f++) array[(k + 1) * width + f] = rows[k][f];
  }

  /** The start of `createArcBlock`, given which sessions may leave and arrive at each node of the star. */
  start(leaves: number[][], arrives: number[][]): void {
    const { links, sessions, width, tail, head, capacity, flow, free } = this.arc;
    for (let l = 0; l < links; l++) {
      for (let f = 0; f < sessions; f++) {
        if (!leaves[tail[l]][f] || !arrives[head[l]][f]) continue;
        flow[l * width + f] = capacity[l] / (sessions + 1);
        if (tail[l] === 0) free[f] = 1;
      }
    }
    this.setup.sources.forEach(({ session }, i) => {
      let rate = 0;
      for (let l = 0; l < links; l++) if (tail[l] === 0) rate += flow[l * width + session];
      this.own.rate[i] = Math.min(rate, this.net.maxRate[i] / 2);
    });
    run.invertLinks(this.arc);
  }

  linearise(t: number, alpha: number): void {
    const { arc, own } = this;
    run.invertSources(this.net, own, t);
    this.setup.sources.forEach(({ session }, i) => {
      arc.rate[session] = own.rate[i];
      arc.sourcePull[session] = own.sourcePull[i];
      arc.sourceInverse[session] = own.sourceInverse[i];
    });
    run.splitDual(arc, alpha);
    arc.velocity.fill(0);
  }

  /** This node's part of the squared decrement, and its step limit. Each end counts half of a link. */
  direction(): { decrement: number; limit: number } {
    const { arc, own } = this;
    const { sources } = this.setup;
    for (const [i, { session }] of sources.entries()) own.potential[i] = arc.potential[session];
    run.findDirection(arc);
    const decrement = run.findRateSteps(own) + run.linkDecrement(arc) / 2;
    for (const [i, { session }] of sources.entries()) arc.rateStep[session] = own.rateStep[i];
    return { decrement, limit: Math.min(arc.stepLimit, run.rateStepLimit(this.net, own)) };
  }

  gain(t: number, step: number): number {
    const { arc } = this;
    return run.sourceGain(this.net, this.own, t, step) + (run.linkBarrierGain(arc, step) + step * arc.pressureGain) / 2;
  }

  /** Takes the step, and returns each session's flow imbalance at this node. */
  advance(step: number): number[] {
    const { arc, own } = this;
    run.advanceFlows(arc, step);
    run.invertLinks(arc);
    for (const [i, { session }] of this.setup.sources.entries()) own.rate[i] = arc.rate[session];
    return this.row(arc.residual).map((excess, f) => arc.free[f] * Math.abs(excess));
  }

  price(link: number, t: number): number {
    return pressureOf(this.arc, this.arc.potential, link, LEAST_PRESSURE) / t;
  }
}
