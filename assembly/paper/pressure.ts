// Link prices from node prices: the least under which no path is cheaper than its source's node price. Portable.
import { greater } from "../problem/compare";

/** Link l's greatest pressure, w[tail] − w[head], over the commodities for which it is `usable`; or `floor` / capacity if more. */
function pressureOf(arc: Arc, w: Floats, usable: Floats, l: i32, floor: f64): f64 {
  const width = arc.width;
  let most = floor / arc.capacity[l];
  for (let f = 0; f < arc.commodities; f++) {
    if (usable[l * width + f] > 0)
      most = greater(most, w[arc.tail[l] * width + f] - w[arc.head[l] * width + f] - arc.toll[l * width + f]);
  }
  return most;
}

export function priceByPotential(arc: Arc, t: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) arc.price[l] = pressureOf(arc, arc.potential, arc.flow, l, floor) / t;
}

export function priceByQueues(arc: Arc, p: Pressure, rounds: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) arc.price[l] = pressureOf(arc, p.queueSum, p.usable, l, floor) / rounds;
}
