// Link prices from node prices: the least under which no path is cheaper than its source's node price. Portable.
import { greater } from "../problem/compare";

/** Link l's greatest pressure, w[tail] − w[head], over the sessions that may use it; or `floor` / capacity if more. */
export function pressureOf(arc: Arc, w: Floats, l: i32, floor: f64): f64 {
  const width = arc.width;
  let most = floor / arc.capacity[l];
  for (let f = 0; f < arc.sessions; f++) {
    if (arc.flow[l * width + f] > 0) most = greater(most, w[arc.tail[l] * width + f] - w[arc.head[l] * width + f]);
  }
  return most;
}

export function priceByPotential(arc: Arc, r: Routing, t: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) r.price[l] = pressureOf(arc, arc.potential, l, floor) / t;
}

export function priceByQueues(arc: Arc, p: Pressure, r: Routing, rounds: f64, floor: f64): void {
  for (let l = 0; l < arc.links; l++) r.price[l] = pressureOf(arc, p.queueSum, l, floor) / rounds;
}
