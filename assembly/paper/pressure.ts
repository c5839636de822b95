// Link prices from node prices: the least under which no path is cheaper than its source's node price. Portable.
import { greater, lesser } from "../problem/compare";

/** Under tolls, a link's pressure is capped at this many times 1 / δ, its greatest value on the central path. */
const OFF_CENTRE = 4.0;

/** Link l's greatest pressure, w[tail] − w[head], over the commodities that may use it; or `floor` / capacity if more. */
function pressureOf(arc: Arc, w: Floats, l: i32, floor: f64): f64 {
  const width = arc.width;
  let most = floor / arc.capacity[l];
  for (let f = 0; f < arc.commodities; f++) {
    if (arc.flow[l * width + f] > 0)
      most = greater(most, w[arc.tail[l] * width + f] - w[arc.head[l] * width + f] - arc.toll[l * width + f]);
  }
  // At the centre no pressure passes 1 / δ. On a wide link, one that does is the error of a small commodity's w.
  return arc.isTolled ? lesser(most, OFF_CENTRE / arc.slack[l]) : most;
}

export function priceByPotential(arc: Arc, t: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) arc.price[l] = pressureOf(arc, arc.potential, l, floor) / t;
}

export function priceByQueues(arc: Arc, p: Pressure, rounds: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) arc.price[l] = pressureOf(arc, p.queueSum, l, floor) / rounds;
}
