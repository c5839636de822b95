// A survey turns a copy of the present point into rates and splits that hold no loop and overload no link, and proves
// their gap. It runs beside the Newton steps, and takes three floods:
//
//   1. Order the nodes for each destination, so that little flow runs uphill. Splits keep only the downhill flows.
//   2. Send the rates down those splits, which gives the loads.
//   3. Scale each path by capacity / load on each of its overloaded links.
import { bestRate, marginalAt, utilityGain } from "../../../assembly/problem/utility.js";
import { FAR } from "../../methods/paper/site.js";
import { valuesOf } from "./frame.js";
import type { Local } from "./local.js";
import type { Subgraph } from "./subgraph.js";
import type { Rounds, Tree } from "./tree.js";

/** A next hop with less than this share of a node's traffic for a destination is left out of its splits. */
const LEAST_SHARE = 1e-5;
/** A node lies above its next hops by at least this share of their height. */
const RELATIVE_RISE = 1e-12;
/** A node lies above its next hops by at least this much. That counts beside the destination, whose height is 0. */
const LEAST_RISE = 1e-18;

/** What a node can install, in the rows of a subgraph. */
export interface Forwarding {
  graph: Subgraph;
  rates: Float64Array;
  /** By outgoing link and destination. Each destination's sum to 1, or to 0 where it has no way on. */
  shares: Float64Array;
  linkPrices: Float64Array;
}

/** Scales each destination's weights by link into shares, and leaves out the tiny ones. */
export function normalise({ arc: { links, commodities, width } }: Subgraph, shares: Float64Array): Float64Array {
  const end = links * width;
  for (let k = 0; k < commodities; k++) {
    let all = 0;
    let kept = 0;
    for (let at = k; at < end; at += width) all += shares[at];
    for (let at = k; at < end; at += width) {
      if (shares[at] < LEAST_SHARE * all) shares[at] = 0;
      kept += shares[at];
    }
    for (let at = k; kept > 0 && at < end; at += width) shares[at] /= kept;
  }
  return shares;
}

/** Stores the values, and says whether any differs from before. */
function replace(target: number[], values: number[]): boolean {
  const hasChanged = values.some((value, i) => value !== target[i]);
  for (const [i, value] of values.entries()) target[i] = value;
  return hasChanged;
}

export class Survey implements Forwarding {
  readonly rates: Float64Array;
  readonly shares: Float64Array;
  readonly linkPrices: Float64Array;
  /** By outgoing link and destination: 1 where the head is no lower than this node. */
  readonly isUphill: Float64Array;
  private readonly flow: Float64Array;
  private readonly priceScale: Float64Array;
  /** By destination: whether it is this node. */
  private readonly isHere: boolean[];
  /** By destination: the price of the cheapest path. */
  private cheapest: number[] = [];

  constructor(
    readonly graph: Subgraph,
    private readonly local: Local,
    private readonly tree: Tree,
    /** Σ rate × price over the network, by the last census. */
    private readonly gapScale: number,
  ) {
    const { arc, duals, members } = graph;
    this.rates = arc.rate.slice();
    this.linkPrices = arc.price.slice(0, arc.links);
    this.flow = arc.flow.slice();
    this.priceScale = duals.priceScale.slice(0, arc.commodities);
    this.shares = new Float64Array(arc.links * arc.width);
    this.isUphill = new Float64Array(arc.links * arc.width);
    this.isHere = members.destinations.map((id) => local.is(id));
  }

  /** The first flood. It also finds the cheapest paths, for the bound. */
  *order(): Rounds<void> {
    const { graph, isHere, local } = this;
    const { links, commodities, width } = graph.arc;
    const netFlows = yield* this.findNetFlows();
    const heights = isHere.map((is): number => (is ? 0 : FAR));
    this.cheapest = [...heights];
    const atStart = heights.concat(heights);
    let onward: number[][] = [];
    // A node without transit is on no one's way but its own.
    const offered = (): number[] => (local.transit ? heights.concat(this.cheapest) : atStart);
    let values = offered();
    yield* this.tree.flood(
      () => values,
      (latest) => {
        onward = graph.heads.map((n) => latest[n]);
        for (let k = 0; k < commodities; k++) {
          if (isHere[k]) continue;
          heights[k] = this.heightAbove(onward, netFlows, k, this.priceScale[k] / this.gapScale);
          for (let l = 0; l < links; l++)
            this.cheapest[k] = Math.min(this.cheapest[k], this.linkPrices[l] + Math.abs(onward[l][commodities + k]));
        }
        const earlier = values;
        values = offered();
        return values.some((value, i) => value !== earlier[i]);
      },
    );
    for (let l = 0; l < links; l++) {
      for (let k = 0, at = l * width; k < commodities; k++, at++) {
        this.isUphill[at] = Number(onward[l][k] >= heights[k]);
        this.shares[at] = this.isUphill[at] ? 0 : netFlows[at];
      }
    }
    normalise(graph, this.shares);
  }

  /** The second and third floods. */
  *fit(): Rounds<void> {
    const { graph, shares, rates, isHere } = this;
    const { links, commodities, width, commodity, capacity } = graph.arc;
    const traffic = yield* this.findTraffic();
    const passing = graph.heads.map((_, l) => {
      const load = traffic.reduce((sum, own, k) => sum + own * shares[l * width + k], 0);
      return Math.min(1, capacity[l] / load);
    });
    // By destination: the share of the traffic from here that would arrive, if overloaded links dropped their excess.
    const arriving = isHere.map(Number);
    const weights = new Float64Array(shares.length);
    let values = [...arriving];
    yield* this.tree.flood(
      () => values,
      (latest) => {
        values = isHere.map(Number);
        for (let l = 0; l < links; l++) {
          for (let k = 0, at = l * width; k < commodities; k++, at++) {
            weights[at] = shares[at] * passing[l] * Math.min(1, Math.abs(latest[graph.heads[l]][k]));
            values[k] += weights[at];
          }
        }
        return replace(arriving, values);
      },
    );
    for (let at = 0; at < shares.length; at++) shares[at] = weights[at] && weights[at] / arriving[at % width];
    for (const [f, k] of commodity.entries()) rates[f] *= Math.min(1, arriving[k]);
  }

  /** The gap between the fitted rates' utility and the bound that the link prices give, up to 1. There is none if any node `isBehind`. */
  *prove(isBehind: () => boolean): Rounds<number | undefined> {
    const { graph, rates, cheapest, linkPrices, tree } = this;
    const { net, arc } = graph;
    // A linear utility's term of the bound is (weight − price) × limit. It may cost less to scale all prices up.
    let shortfall = 1;
    for (const [f, k] of arc.commodity.entries()) {
      if (net.alpha[f] === 0 && !(cheapest[k] * (net.maxRate[f] - rates[f]) < this.gapScale))
        shortfall = Math.max(shortfall, net.weight[f] / cheapest[k]);
    }
    const [scale] = yield* tree.reduce([Math.min(FAR, shortfall)], Math.max);
    for (const l of linkPrices.keys()) linkPrices[l] *= scale;
    let absoluteGap = linkPrices.reduce((sum, price, l) => sum + price * arc.capacity[l], 0);
    let gapScale = 0;
    for (const [f, k] of arc.commodity.entries()) {
      const price = scale * cheapest[k];
      const best = bestRate(net, f, price, rates[f]);
      absoluteGap += utilityGain(net, f, rates[f], best) - price * best;
      gapScale += rates[f] * marginalAt(net, f, rates[f]);
    }
    const isInRange = Math.abs(absoluteGap) < FAR && gapScale < FAR;
    const own = [isInRange ? absoluteGap : FAR, isInRange ? gapScale : 0, Number(isBehind())];
    const [totalGap, totalScale, behind] = yield* tree.reduce(own, (a, b) => a + b);
    if (behind > 0) return undefined;
    return totalGap > 0 ? Math.min(1, totalGap / Math.abs(totalScale)) : 0;
  }

  /** One round, in which each link's head hears its flows. */
  private *findNetFlows(): Rounds<Float64Array> {
    const { graph, flow } = this;
    const { links, commodities, width } = graph.arc;
    const heard = yield this.byNeighbour((l, k) => flow[l * width + k]).map((values) => ({ values }));
    for (let n = 0; n < this.tree.neighbours; n++) flow.set(valuesOf(heard[n], n, commodities), graph.inRow(n));
    const netFlows = new Float64Array(links * width);
    for (let l = 0; l < links; l++)
      for (let k = 0; k < commodities; k++) netFlows[l * width + k] = graph.netFlow(flow, l, k);
    return netFlows;
  }

  /**
   * The least, over the next hops, of that hop's height plus `unitCost` times the flows to higher neighbours. So a node
   * lies above all the neighbours that it sends much to, unless a cycle forbids that.
   */
  private heightAbove(onward: number[][], netFlows: Float64Array, k: number, unitCost: number): number {
    const { links, width } = this.graph.arc;
    let least = FAR;
    for (let l = 0; l < links; l++) {
      const height = Math.abs(onward[l][k]);
      if (!(netFlows[l * width + k] > 0 && height < least)) continue;
      let uphill = 0;
      for (let other = 0; other < links; other++) if (onward[other][k] > height) uphill += netFlows[other * width + k];
      least = Math.min(least, height * (1 + RELATIVE_RISE) + LEAST_RISE + unitCost * uphill);
    }
    return least;
  }

  /** The traffic through this node for each destination. */
  private *findTraffic(): Rounds<number[]> {
    const { graph, shares, rates } = this;
    const { width, commodity } = graph.arc;
    const own = this.isHere.map(() => 0);
    for (const [f, k] of commodity.entries()) own[k] += rates[f];
    const traffic = [...own];
    const forward = (): number[][] => this.byNeighbour((l, k) => traffic[k] * shares[l * width + k]);
    let sent = forward();
    yield* this.tree.flood(
      (n) => sent[n],
      (latest) => {
        const totals = [...own];
        for (const values of latest) for (let k = 0; k < totals.length; k++) totals[k] += values[k];
        if (!replace(traffic, totals)) return false;
        sent = forward();
        return true;
      },
    );
    return traffic;
  }

  /** For each neighbour, a value by destination for the link to it. They are 0 where there is no such link. */
  private byNeighbour(value: (l: number, k: number) => number): number[][] {
    const { heads, members } = this.graph;
    const rows = members.links.map(() => this.isHere.map(() => 0));
    for (const [l, n] of heads.entries()) for (let k = 0; k < rows[n].length; k++) rows[n][k] = value(l, k);
    return rows;
  }
}
