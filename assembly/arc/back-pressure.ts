// The dual subgradient method. Portable. It borrows the arc block:
//   potential  the queue prices u          velocity  their sum over the rounds
//   flow       1 where the session may use the link, else 0
//   flowStep   the sum of the flows        rate      each session's largest rate
import { bestRate, greater, lesser } from "../proof/utility";

/** Runs `rounds` of back-pressure with the step `size`. */
export function pushBackPressure(net: Net, arc: Arc, rounds: i32, size: f64): void {
  const u = arc.potential;
  const service = arc.residual;
  const usable = arc.flow;
  const width = arc.width;
  const sessions = arc.sessions;
  for (let round = 0; round < rounds; round++) {
    for (let l = 0; l < arc.links; l++) {
      const tail = arc.tail[l] * width;
      const head = arc.head[l] * width;
      let chosen = -1;
      let most: f64 = 0;
      for (let f = 0; f < sessions; f++) {
        const pressure = (u[tail + f] - u[head + f]) * usable[l * width + f];
        if (pressure <= most) continue;
        most = pressure;
        chosen = f;
      }
      if (chosen < 0) continue;
      service[tail + chosen] += arc.capacity[l];
      service[head + chosen] -= arc.capacity[l];
      arc.flowStep[l * width + chosen] += arc.capacity[l];
    }
    for (let f = 0; f < sessions; f++) {
      const at = arc.source[f] * width + f;
      service[at] -= u[at] > 0 ? lesser(arc.rate[f], bestRate(net, f, u[at], arc.rate[f])) : arc.rate[f];
    }
    for (let at = 0, end = arc.nodes * width; at < end; at++) {
      u[at] = greater(0, u[at] - size * service[at]) * arc.free[at];
      arc.velocity[at] += u[at];
      service[at] = 0;
    }
  }
}
