// The parts of the dual system that both schemes form alike. Portable.
import { marginalAt } from "../problem/utility";

/** Sums s and s U′(s) by commodity. */
export function sumCommodities(net: Net, arc: Arc): void {
  for (let k = 0; k < arc.commodities; k++) arc.commodityRate[k] = arc.commodityGapScale[k] = 0;
  for (let f = 0; f < arc.sessions; f++) {
    arc.commodityRate[arc.commodity[f]] += arc.rate[f];
    arc.commodityGapScale[arc.commodity[f]] += arc.rate[f] * marginalAt(net, f, arc.rate[f]);
  }
}

/** Adds the sources to `offset`, and to the diagonal, which `gain` holds until it is inverted. */
export function addSources(arc: Arc): void {
  for (let f = 0; f < arc.sessions; f++) {
    const at = arc.sourceAt[f];
    arc.sourceDiagonal[at] += arc.sourceInverse[f];
    arc.gain[at] += arc.sourceInverse[f];
    arc.offset[at] -= arc.rate[f] + arc.sourceInverse[f] * arc.sourcePull[f];
  }
}

/** Copies the links' `inverseNorm` into the order of the sweeps. */
export function orderNorms(arc: Arc): void {
  for (let e = 0; e < arc.edges; e++) {
    arc.edgeInverseNorm[2 * e] = arc.inverseNorm[(arc.edge[4 * e + 2] / arc.width) | 0];
    arc.edgeInverseNorm[2 * e + 1] = arc.inverseNorm[(arc.edge[4 * e + 3] / arc.width) | 0];
  }
}

/** Sets `rateStep`, and returns the sources' part of the squared decrement. */
export function findRateSteps(arc: Arc): f64 {
  let sum: f64 = 0;
  for (let f = 0; f < arc.sessions; f++) {
    const descent = arc.sourcePull[f] - arc.potential[arc.sourceAt[f]];
    arc.rateStep[f] = arc.sourceInverse[f] * descent;
    sum += arc.rateStep[f] * descent;
  }
  return sum;
}
