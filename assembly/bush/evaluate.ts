// The smoothed dual's gradient at `price`: split ratios outwards from each destination, then loads inwards.
import { demandAt, demandSlope, oddsAt } from "./demand";
import { Record } from "./records";
import { beginSum } from "./shards";
import { splitOutwards } from "./split";

function chooseRates(net: Net, b: Bush, k: i32): void {
  const start = k * b.nodes;
  const throughput = b.throughput;
  const curvature = b.curvature;
  let gapScale: f64 = 0;
  let total: f64 = 0;
  for (let f = b.firstSession[k], end = b.firstSession[k + 1]; f < end; f++) {
    const i = b.sourceIndex[f];
    const value = b.value[i];
    const inverse = 1 / value;
    let rate = net.maxRate[f];
    let slope: f64 = 0;
    if (b.saturates[f]) {
      const odds = oddsAt(b, f, inverse);
      const room = 1 / (1 + odds);
      rate *= odds * room;
      slope = b.elasticity[f] * inverse * room * rate;
    } else {
      const wanted = demandAt(b, f, inverse);
      rate = Lanes.min(wanted, rate);
      slope = f64(i32(rate === wanted)) * demandSlope(b, f, inverse, wanted);
    }
    b.rate[f] = rate;
    throughput[start + i] += rate;
    curvature[2 * (start + i)] += slope;
    gapScale += rate * value;
    total += rate;
  }
  b.gapScale += gapScale;
  b.totalRate += total;
}

function loadInwards(b: Bush, k: i32): void {
  const start = k * b.nodes;
  const throughput = b.throughput;
  const curvature = b.curvature;
  const load = b.shardSum;
  const share = b.share;
  for (let a = b.firstUsed[k + 1] - 1, first = b.firstUsed[k], tail = start + b.bushSize[k] - 1; a >= first; a--) {
    const record = Record.at(b, a);
    const flow = throughput[tail] * share[a];
    load[Record.link(record)] += flow;
    throughput[start + Record.head(record)] += flow;
    tail -= Record.isFirst(record);
  }
  for (let index = start + 1, end = start + b.bushSize[k]; index < end; index++)
    curvature[2 * index + 1] *= throughput[index];
}

/** Sets the used arcs, rates, throughputs and curvatures of bushes `from` up to `to`, and sums the loads. */
export function evaluateBushes(net: Net, b: Bush, from: i32, to: i32): void {
  beginSum(b, from);
  for (let k = from; k < to; k++) {
    splitOutwards(b, k);
    chooseRates(net, b, k);
    loadInwards(b, k);
  }
}
