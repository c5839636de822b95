// The twin of assembly/paper/barrier/step.ts, which gives the formulas.
import { TINY } from "../../../assembly/problem/range.js";

export function findDirection(arc: Arc): void {
  const { links, commodities, toll, width, flow, scaling: q, potential: w, flowStep, slack, slackStep } = arc;
  let gain = 0;
  let shrink = 0;
  for (let l = 0; l < links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    let dot = 0;
    for (let f = 0; f < commodities; f++) dot += q[link + f] * (w[tail + f] - w[head + f] - toll[link + f]);
    const shift = (arc.capacity[l] + dot) * arc.inverseNorm[l];
    let load = 0;
    for (let f = 0; f < commodities; f++) {
      const x = flow[link + f];
      const v = w[tail + f] - w[head + f] - toll[link + f];
      const growth = 1 + x * (v - shift);
      const step = x * growth;
      flowStep[link + f] = step;
      load += step;
      gain += v * step;
      if (growth < shrink) shrink = growth;
    }
    slackStep[l] = -load;
    if (-load < shrink * slack[l]) shrink = -load / slack[l];
  }
  arc.pressureGain = gain;
  arc.stepLimit = 1 / Math.abs(shrink);
}

export function linkDecrement({ links, width, flow, flowStep, slack, slackStep }: Arc): number {
  let sum = 0;
  for (let at = 0, end = links * width; at < end; at++) {
    const growth = flowStep[at] / (flow[at] + TINY);
    sum += growth * growth;
  }
  for (let l = 0; l < links; l++) {
    const growth = slackStep[l] / slack[l];
    sum += growth * growth;
  }
  return sum;
}

function logGrowth(value: Float64Array, change: Float64Array, count: number, step: number): number {
  let sum = 0;
  for (let at = 0; at < count; ) {
    let product = 1;
    for (const stop = Math.min(at + 32, count); at < stop; at++)
      product *= 1 + (step * change[at]) / (value[at] + TINY);
    sum += Math.log(product);
  }
  return sum;
}

export function linkBarrierGain({ links, width, flow, flowStep, slack, slackStep }: Arc, step: number): number {
  return logGrowth(flow, flowStep, links * width, step) + logGrowth(slack, slackStep, links, step);
}

export function advanceFlows(arc: Arc, step: number): void {
  const { ownNodes, links, commodities, width, flow, flowStep, rate, free, imbalance } = arc;
  const excess = arc.residual.fill(0);
  for (let l = 0; l < links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    for (let f = 0; f < commodities; f++) {
      const x = flow[link + f] + step * flowStep[link + f];
      flow[link + f] = x;
      excess[tail + f] += x;
      excess[head + f] -= x;
    }
  }
  for (let f = 0; f < arc.sessions; f++) {
    rate[f] += step * arc.rateStep[f];
    excess[arc.sourceAt[f]] -= rate[f];
  }
  for (let f = 0; f < commodities; f++) {
    let sum = 0;
    for (let at = f; at < ownNodes * width; at += width) sum += free[at] * Math.abs(excess[at]);
    imbalance[f] = sum;
  }
}
