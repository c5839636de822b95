// The dual subgradient method. Portable.
import { greater, lesser } from "../problem/compare";
import { bestRate } from "../problem/utility";

/** Runs `rounds` of back-pressure with the step `size`. Each round adds its flows and rates to the arc block's. */
export function pushBackPressure(net: Net, arc: Arc, p: Pressure, rounds: i32, size: f64): void {
  const u = p.queue;
  const service = p.service;
  const usable = p.usable;
  const width = arc.width;
  const commodities = arc.commodities;
  for (let round = 0; round < rounds; round++) {
    for (let l = 0; l < arc.links; l++) {
      const tail = arc.tail[l] * width;
      const head = arc.head[l] * width;
      let chosen = -1;
      let most: f64 = 0;
      for (let f = 0; f < commodities; f++) {
        const pressure = (u[tail + f] - u[head + f]) * usable[l * width + f];
        if (pressure <= most) continue;
        most = pressure;
        chosen = f;
      }
      if (chosen < 0) continue;
      service[tail + chosen] += arc.capacity[l];
      service[head + chosen] -= arc.capacity[l];
      arc.flow[l * width + chosen] += arc.capacity[l];
    }
    for (let f = 0; f < arc.sessions; f++) {
      const at = arc.sourceAt[f];
      const rate = u[at] > 0 ? lesser(p.largestRate[f], bestRate(net, f, u[at], p.largestRate[f])) : p.largestRate[f];
      service[at] -= rate;
      arc.rate[f] += rate;
    }
    for (let at = 0, end = arc.nodes * width; at < end; at++) {
      u[at] = greater(0, u[at] - size * service[at]) * arc.free[at];
      p.queueSum[at] += u[at];
      service[at] = 0;
    }
  }
}
