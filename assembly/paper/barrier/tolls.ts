// Keeps each commodity's flows on the scale of its traffic. Portable.
//
// The barrier alone fills every idle link with flow that runs in cycles. On wide links that drowns the traffic, and the
// sweeps slow down by the square of the ratio. So a flow x also pays x × toll, where 1 / toll follows the commodity's rate.
// That is one more barrier term, which fades as t grows, and it leaves the Hessian as it is.
import { greater, lesser } from "../../problem/compare";
import { FAR } from "../../problem/range";

/** An idle link carries about this share of its commodity's rate, or of the widest walk through it if that is less. */
const IDLE_SHARE = 0.2;
/** Summed over this many hops, a commodity's toll stays under its marginal utility. A higher toll would choke it. */
const TOLL_HOPS = 20.0;

function widthOnFrom(arc: Arc, at: i32): f64 {
  return arc.free[at] > 0 ? arc.widthOut[at] : FAR;
}

/** One round of the flood that finds each node's widest paths. Returns whether any has grown. */
export function widenPaths(arc: Arc): bool {
  let hasGrown = false;
  for (let f = 0; f < arc.sessions; f++) arc.widthIn[arc.sourceAt[f]] = FAR;
  for (let l = 0; l < arc.links; l++) {
    for (let k = 0; k < arc.commodities; k++) {
      if (!(arc.flow[l * arc.width + k] > 0)) continue;
      const tail = arc.tail[l] * arc.width + k;
      const head = arc.head[l] * arc.width + k;
      const inwards = lesser(arc.widthIn[tail], arc.capacity[l]);
      const outwards = lesser(widthOnFrom(arc, head), arc.capacity[l]);
      if (inwards > arc.widthIn[head] || outwards > arc.widthOut[tail]) hasGrown = true;
      arc.widthIn[head] = greater(arc.widthIn[head], inwards);
      arc.widthOut[tail] = greater(arc.widthOut[tail], outwards);
    }
  }
  return hasGrown;
}

/** Sets the tolls at the barrier weight t. The widest walks count only if `widenPaths` has found them. */
export function setTolls(arc: Arc, t: f64): void {
  const width = arc.width;
  for (let k = 0; k < arc.commodities; k++) {
    if (!(arc.commodityRate[k] > 0)) continue;
    const toll = lesser(1 / IDLE_SHARE, (1 + t * arc.commodityGapScale[k]) / TOLL_HOPS) / arc.commodityRate[k];
    for (let l = 0; l < arc.links; l++) {
      const through = lesser(arc.widthIn[arc.tail[l] * width + k], widthOnFrom(arc, arc.head[l] * width + k));
      arc.toll[l * width + k] = through > 0 ? greater(toll, 1 / (IDLE_SHARE * through)) : toll;
    }
  }
}

/** Lowers each starting flow to at most 1 / toll, where its toll would keep it. */
export function lowerFlows(arc: Arc): void {
  for (let at = 0; at < arc.links * arc.width; at++) arc.flow[at] /= greater(1, arc.flow[at] * arc.toll[at]);
}

/** Σ imbalance × the commodity's mean U′: an estimate of the flow imbalance in units of utility. */
export function sumDoubt(arc: Arc): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < arc.commodities; k++) {
    if (arc.commodityRate[k] > 0) sum += arc.imbalance[k] * (arc.commodityGapScale[k] / arc.commodityRate[k]);
  }
  return sum;
}
