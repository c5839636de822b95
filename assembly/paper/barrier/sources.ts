// The sources' part of a Newton step on −t U(s) − ln s − ln(maxRate − s). Portable.
import { lesser } from "../../problem/compare";
import { curvatureAt, marginalAt, utilityGain } from "../../problem/utility";

/** Sets `sourcePull` and `sourceInverse` at barrier weight t. */
export function invertSources(net: Net, arc: Arc, t: f64): void {
  for (let f = 0; f < arc.sessions; f++) {
    const rate = arc.rate[f];
    const inverseRoom = 1 / (net.maxRate[f] - rate);
    const marginal = t * marginalAt(net, f, rate);
    arc.sourcePull[f] = marginal + 1 / rate - inverseRoom;
    arc.sourceInverse[f] = 1 / ((curvatureAt(net, f, rate) * marginal + 1 / rate) / rate + inverseRoom * inverseRoom);
  }
}

/** The step at which a rate would reach 0 or its limit. */
export function rateStepLimit(net: Net, arc: Arc): f64 {
  let limit: f64 = Infinity;
  for (let f = 0; f < arc.sessions; f++) {
    const change = arc.rateStep[f];
    limit = lesser(limit, (change < 0 ? arc.rate[f] : net.maxRate[f] - arc.rate[f]) / Math.abs(change));
  }
  return limit;
}

/** How far the sources' terms of the Lagrangian, at the present w, fall over a step. */
export function sourceGain(net: Net, arc: Arc, t: f64, step: f64): f64 {
  let sum: f64 = 0;
  for (let f = 0; f < arc.sessions; f++) {
    const rate = arc.rate[f];
    const change = step * arc.rateStep[f];
    sum += t * utilityGain(net, f, rate, rate + change) - change * arc.potential[arc.sourceAt[f]];
    sum += Math.log((1 + change / rate) * (1 - change / (net.maxRate[f] - rate)));
  }
  return sum;
}
