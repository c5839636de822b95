// The quick way to try a failure: detours from the intact network's routing. See assembly/planning/detours.ts.
import type { Block } from "../kernel/block.js";
import { Budget } from "../kernel/budget.js";
import type { WasmKernel } from "../kernel/kernel.js";
import type { Network } from "../kernel/network.js";
import { runToEnd } from "../kernel/slices.js";
import { UtilityIncumbent } from "../proof/incumbents/utility.js";
import { Prover } from "../proof/prover.js";
import { DETOURS } from "./layout.js";
import { type Metric, ROUNDING, type Routed } from "./types.js";

/**
 * The attempts to relieve each overloaded link. A later one can succeed, since detours for other links can free the
 * capacity that it needs.
 */
const PASSES = 2;

export class Detours {
  private readonly block: Block<typeof DETOURS>;
  private readonly run: WasmKernel["run"];
  private readonly intactLoad: Float64Array;

  /** Routes the demands over the fewest hops, and relieves what that overloads. */
  constructor(
    private readonly network: Network,
    private readonly isIntact: boolean,
  ) {
    const { net, kernel } = network;
    const { nodes, links, destinations } = net;
    // The prover is used for its searches alone, so its incumbent is never offered a point.
    const prover = new Prover(network, new Budget({}, 0, false, Infinity), new UtilityIncumbent(network, 0));
    const { found } = prover;
    this.run = (kernel as WasmKernel).run;
    found.price.fill(1);
    this.run.wantBelow(net.ref, Infinity);
    runToEnd(prover.price(found));
    this.block = kernel.store.create(DETOURS, { nodes, links, destinations });
    this.block.capacity.set(net.capacity);
    this.run.loadDetours(net.ref, this.block.ref, found.ref);
    this.relieveAll();
    this.block.intactFlow.set(this.block.flow);
    this.intactLoad = this.block.load.slice();
  }

  /** The routing with those of the problem's links down. Nothing if some of their flow finds no detour. */
  route(down: number[]): Routed | undefined {
    const { net, linkOrigin, units, model } = this.network;
    const { flow, intactFlow, load, capacity, ref } = this.block;
    const failed = down.map((l) => linkOrigin.indexOf(l)).filter((l) => l >= 0);
    flow.set(intactFlow);
    load.set(this.intactLoad);
    capacity.set(net.capacity);
    for (const l of failed) capacity[l] = 0;
    if (!failed.every((l) => this.run.relieveLink(net.ref, ref, l))) return undefined;
    for (const l of failed) load[l] = 0;
    const metrics = this.relieveAll();
    const loads = new Float64Array(model.shape.links);
    for (let l = 0; l < load.length; l++) loads[linkOrigin[l]] = Math.max(0, load[l]) * units.rate;
    return { loads, metrics };
  }

  /** Returns the cutsets that are too small. No detour can make a link on one of those fit, so it gets no more. */
  private relieveAll(): Metric[] {
    const { capacity, load, ref } = this.block;
    const { net, linkOrigin } = this.network;
    const cutsets: Metric[] = [];
    const onViolatedCutset = new Set<number>();
    for (let pass = 0; pass <= PASSES; pass++) {
      for (let l = 0; l < load.length; l++) {
        if (load[l] <= capacity[l] * (1 + ROUNDING) || onViolatedCutset.has(linkOrigin[l])) continue;
        const cutset = this.cutsetAt(l);
        if (cutset) cutsets.push(cutset);
        else if (pass < PASSES) this.run.relieveLink(net.ref, ref, l);
        for (const link of cutset?.links ?? []) onViolatedCutset.add(link);
      }
    }
    return cutsets;
  }

  /**
   * The cutset around the nodes that spare capacity reaches from this link's tail, if the demand across it exceeds its
   * capacity. Its failed links are listed too.
   */
  private cutsetAt(link: number): Metric | undefined {
    const { net, linkOrigin, units } = this.network;
    const { capacity, isReached, ref } = this.block;
    const { tail, head } = net;
    if (this.run.findDetour(net.ref, ref, link, -1, false)) return undefined;
    const links: number[] = [];
    let room = 0;
    for (let l = 0; l < capacity.length; l++) {
      if (isReached[tail[l]] <= isReached[head[l]]) continue;
      links.push(linkOrigin[l]);
      room += capacity[l];
    }
    const demand = this.run.demandAcross(net.ref, ref);
    return demand > room * (1 + ROUNDING)
      ? { links, prices: links.map(() => 1), demandValue: demand * units.rate, isIntactCutset: this.isIntact }
      : undefined;
  }
}
