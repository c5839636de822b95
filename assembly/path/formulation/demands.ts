// Sessions that each send θ times their demand d, which is their `maxRate`. A session's y is then a free multiplier, and
// its compliance is 0.
import { SUM_ROUNDING } from "../../problem/rounding";
import { pathCount } from "../../proof/routing";
import { noteBlocking } from "../boundary";
import { scatterLoads } from "../prefix-tree";
import { liftBudgets } from "./warm-up";

/** A rate cannot fall to make room, so a new path starts with at most this share of it. */
const ENTRY_SHARE = 0.1;

export class Demands {
  static seed(net: Net, s: Interior): void {
    for (let f = 0; f < net.sessions; f++) s.budget[f] = net.maxRate[f];
    liftBudgets(net, s);
  }

  static follow(net: Net, s: Interior): void {
    for (let f = 0; f < net.sessions; f++) s.sessionScratch[f] = s.factor * net.maxRate[f];
  }

  /** Σ d × the price of the session's cheapest path in the master */
  static gapScale(net: Net, s: Interior): f64 {
    let gapScale: f64 = 0;
    for (let f = 0; f < net.sessions; f++) gapScale += net.maxRate[f] * s.held[f];
    return gapScale;
  }

  static wantPaths(net: Net, s: Interior, entry: f64, margin: f64): void {
    s.entryShare = ENTRY_SHARE;
    for (let f = 0; f < net.sessions; f++) {
      const held = s.held[f];
      // The same path, summed in another order, may seem cheaper by rounding.
      net.wanted[f] =
        held - Lanes.max((entry * s.barrierWeight[f]) / s.total[f], Lanes.max(margin, SUM_ROUNDING) * held);
      s.entryPrice[f] = held;
    }
  }

  /** Scales the flows to the demands, and sets the loads too. */
  static fit(net: Net, s: Interior, master: Routing): void {
    for (let p = 0, paths = pathCount(master); p < paths; p++) {
      const f = master.owner[p];
      master.rate[p] = (master.flow[p] * net.maxRate[f]) / s.total[f];
      s.prefixLoad[master.leaf[p]] += master.rate[p];
    }
    for (let f = 0; f < net.sessions; f++) master.total[f] = net.maxRate[f];
    scatterLoads(s, master.load);
  }

  /** The mean price of a unit of traffic stands in for a y that may be 0 or less. */
  static linearise(net: Net, s: Interior): void {
    let demand: f64 = 0;
    for (let f = 0; f < net.sessions; f++) demand += net.maxRate[f];
    const meanPrice = Demands.gapScale(net, s) / demand;
    for (let f = 0; f < net.sessions; f++) {
      s.proximalPrice[f] = meanPrice;
      s.resistance[f] = Infinity;
    }
  }

  /** Sets Δy too. */
  static respond(net: Net, s: Interior, base: Floats, shift: Floats): void {
    for (let f = 0; f < net.sessions; f++) {
      const change = (s.factor + s.factorStep) * net.maxRate[f] - s.total[f];
      shift[f] = (change - shift[f]) * s.inverseScaling[f];
      s.marginalStep[f] = shift[f] - base[f];
      s.totalStep[f] = change;
    }
  }

  static survey(s: Interior): void {
    noteBlocking(s, false, s.factorStep / s.factor, 1);
  }

  static advance(s: Interior, primal: f64, dual: f64): void {
    s.factor += primal * s.factorStep;
    for (let f = 0; f < s.sessions; f++) s.marginal[f] += dual * s.marginalStep[f];
  }
}
