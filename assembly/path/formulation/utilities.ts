// Sessions whose rates follow their utilities: y = U′(s), and s + u = maxRate.
import { SUM_ROUNDING } from "../../problem/rounding";
import { curvatureAt, LINEAR, marginalAt } from "../../problem/utility";
import { pathCount } from "../../proof/routing";
import { noteBlocking, Pairs } from "../boundary";
import { gatherLeast } from "../prefix-tree";
import { liftBudgets, shrinkPaths, spreadWorth } from "./warm-up";

/** The share of the capacities that the first point uses. */
const FULLNESS = 0.97;
/** A limit starts with its whole price once its session's rate is its slack over this. */
const NEAR_LIMIT = 4.0;
/** A path that is this much cheaper than a session's own joins the master, however small the session. */
const ALWAYS_WORTHWHILE = 0.005;
/** A path that costs more than this many times its session's marginal utility would stay empty. */
const HOPELESS = 2.0;
/** A marginal utility keeps at least this share of itself in a step. */
const LEAST_MARGINAL = 0.003;

export class Utilities {
  static seed(net: Net, s: Interior, r: Routing): void {
    for (let f = 0; f < net.sessions; f++) {
      const alpha = net.alpha[f];
      const rate = Lanes.min(1, net.maxRate[f]);
      s.budget[f] = alpha > 1 ? Math.pow(net.weight[f], 1 / alpha) : rate * marginalAt(net, f, rate);
    }
    spreadWorth(net, r, liftBudgets(net, s));
  }

  static spendBudgets(net: Net, s: Interior): void {
    for (let f = 0; f < net.sessions; f++)
      s.sessionScratch[f] = Lanes.min(net.maxRate[f], s.budget[f] / net.cheapest[f]);
  }

  /** Scales each path by its fullest link, and the prices to the true utilities. */
  static fitWarmUp(net: Net, s: Interior, r: Routing): f64 {
    shrinkPaths(net, r, FULLNESS);
    let assumed: f64 = 0;
    let gapScale: f64 = 0;
    for (let f = 0; f < net.sessions; f++) {
      assumed += s.budget[f];
      gapScale += r.total[f] * marginalAt(net, f, r.total[f]);
    }
    for (let l = 0; l < net.links; l++) r.price[l] *= gapScale / assumed;
    return gapScale;
  }

  static enter(net: Net, s: Interior, f: i32, rate: f64, held: f64, mu: f64): void {
    const marginal = marginalAt(net, f, rate);
    s.marginal[f] = marginal;
    if (net.maxRate[f] === Infinity) return;
    const slack = net.maxRate[f] - rate;
    s.limitSlack[f] = slack;
    s.limitPrice[f] = Lanes.max((marginal - held) * Lanes.min(1, (NEAR_LIMIT * rate) / slack), mu / slack);
  }

  static wantPaths(net: Net, s: Interior, entry: f64, margin: f64): void {
    s.entryShare = 1;
    for (let f = 0, sessions = net.sessions; f < sessions; f++) {
      const held = s.held[f];
      const marginal = s.marginal[f];
      const worthwhile = Lanes.min(
        (entry * s.barrierWeight[f]) / s.total[f],
        ALWAYS_WORTHWHILE * Lanes.max(held, marginal),
      );
      // Where the utility is linear, the least saving counts in the bound at the greatest rate, not the present one.
      const floor = net.form[f] === LINEAR ? marginal - 2 * s.limitPrice[f] : net.priceFloor[f];
      const wanted = Lanes.min(HOPELESS * marginal, held - Lanes.max(worthwhile, margin * held));
      // The same path, summed in another order, may seem cheaper by rounding.
      net.wanted[f] = Lanes.min(held * (1 - SUM_ROUNDING), Lanes.max(wanted, floor));
      s.entryPrice[f] = marginal;
    }
  }

  /** Scales each flow down by the worst excess of its links and its session. */
  static fit(net: Net, s: Interior, master: Routing): void {
    const share = net.linkScratch;
    const own = s.sessionScratch;
    for (let l = 0, links = net.links; l < links; l += 2)
      share.setPair(l, Lanes.clamp(f64x2.div(net.capacity.pair(l), s.load.pair(l)), 0, 1));
    gatherLeast(s, share);
    for (let f = 0, sessions = net.sessions; f < sessions; f++) {
      own[f] = Lanes.min(1, net.maxRate[f] / s.total[f]);
      master.total[f] = 0;
    }
    for (let p = 0, paths = pathCount(master); p < paths; p++) {
      const f = master.owner[p];
      const rate = master.flow[p] * Lanes.min(own[f], s.prefixValue[master.leaf[p]]);
      master.rate[p] = rate;
      master.total[f] += rate;
    }
  }

  /** Beyond α = 1 it linearises y^(1/α) s = constant, because U′(s) − y itself can be off by many decades. */
  static linearise(net: Net, s: Interior): void {
    for (let f = 0, sessions = net.sessions; f < sessions; f++) {
      const rate = s.total[f];
      const alpha = curvatureAt(net, f, rate);
      const target = marginalAt(net, f, rate);
      s.proximalPrice[f] = s.marginal[f];
      // At a high alpha, U′(s) can rise by many decades in one step. Left behind, y would let the session starve.
      if (alpha > 1) s.marginal[f] = Lanes.max(s.marginal[f], Lanes.min(target, s.held[f]));
      const y = s.marginal[f];
      const stiffness = (alpha * y) / rate;
      s.stiffness[f] = stiffness;
      s.power[f] = Lanes.max(1, alpha);
      s.marginalResidual[f] = alpha > 1 ? alpha * y * (Math.pow(target / y, 1 / alpha) - 1) : target - y;
      s.resistance[f] = net.maxRate[f] < Infinity ? stiffness + s.limitPrice[f] / s.limitSlack[f] : stiffness;
    }
  }

  static aim(net: Net, s: Interior, target: f64, secondOrder: f64): void {
    const worth = s.sessionScratch;
    for (let f = 0, sessions = net.sessions; f < sessions; f++) {
      const marginalResidual = s.marginalResidual[f] - (secondOrder * s.marginalStep[f] * s.totalStep[f]) / s.total[f];
      s.correctedResidual[f] = marginalResidual;
      worth[f] = s.marginal[f] + marginalResidual;
      if (net.maxRate[f] === Infinity) continue;
      const slack = s.limitSlack[f];
      const price = s.limitPrice[f];
      s.limitResidual[f] =
        target * s.barrierWeight[f] - slack * price - secondOrder * s.limitSlackStep[f] * s.limitPriceStep[f];
      worth[f] -= price + (s.limitResidual[f] - price * (net.maxRate[f] - s.total[f] - slack)) / slack;
    }
  }

  static respond(s: Interior, base: Floats, shift: Floats): void {
    for (let f = 0, sessions = s.sessions; f < sessions; f += 2) {
      const inverseScaling = s.inverseScaling.pair(f);
      const mean = f64x2.mul(shift.pair(f), inverseScaling);
      const change = f64x2.mul(s.compliance.pair(f), f64x2.add(base.pair(f), mean));
      s.totalStep.setPair(f, change);
      shift.setPair(f, f64x2.sub(f64x2.mul(change, inverseScaling), mean));
    }
  }

  static readSteps(net: Net, s: Interior): void {
    for (let f = 0, sessions = net.sessions; f < sessions; f++) {
      s.marginalStep[f] = s.correctedResidual[f] - s.stiffness[f] * s.totalStep[f];
      if (net.maxRate[f] === Infinity) continue;
      s.limitSlackStep[f] = net.maxRate[f] - s.total[f] - s.limitSlack[f] - s.totalStep[f];
      s.limitPriceStep[f] = (s.limitResidual[f] - s.limitPrice[f] * s.limitSlackStep[f]) / s.limitSlack[f];
    }
  }

  static survey(s: Interior, weight: f64): void {
    for (let f = 0; f < s.sessions; f++) {
      const fall = s.power[f] * s.marginal[f];
      if (s.marginalStep[f] < -fall) noteBlocking(s, true, s.marginalStep[f] / fall, weight);
    }
  }

  static advance(s: Interior, primal: f64, dual: f64, least: f64, sum: f64): f64 {
    let products = sum;
    for (let f = 0, sessions = s.sessions; f < sessions; f++) {
      // y falls along the curve on which it was linearised, where y^(1/α) is straight.
      const change = (dual * s.marginalStep[f]) / s.marginal[f];
      const power = s.power[f];
      const factor = power > 1 && change < 0 ? Math.pow(Lanes.max(0, 1 + change / power), power) : 1 + change;
      s.marginal[f] *= Lanes.max(factor, LEAST_MARGINAL);
      if (s.limitSlack[f] === 0) continue;
      const slackStep = primal * s.limitSlackStep[f];
      const priceStep = dual * s.limitPriceStep[f];
      products += Pairs.advance(s.limitSlack, s.limitPrice, f, slackStep, priceStep, least * s.barrierWeight[f]);
    }
    return products;
  }
}
