// The first point. Each link costs `level` / capacity, and a node's price is half its distance at those prices, so
// every reduced cost is positive. Portable.
import { greater, lesser } from "../../problem/compare";
import { curvatureAt, marginalAt } from "../../problem/utility";
import { WEIGHT_PER_LINK } from "./scales";

/**
 * A rate starts at no less than this share of its value from `guessRates`, since the barrier would raise it there in
 * one violent step.
 */
const LEAST_OF_GUESS = 0.01;
/** A multiplier that could start at 0 starts at this share of the price beside it. */
const LEAST_MULTIPLIER_SHARE = 0.1;
/** No flow starts above this share of its commodity's rate. More would drown a small commodity in cycles. */
const MOST_RATE_SHARE = 0.3;

function shortenAcross(arc: Arc, distance: Floats, length: Floats, l: i32): bool {
  const tail = arc.tail[l] * arc.width;
  const head = arc.head[l] * arc.width;
  let hasFallen = false;
  for (let k = 0; k < arc.commodities; k++) {
    const through = length[l] + distance[head + k];
    if (!(through < distance[tail + k] && arc.flow[l * arc.width + k] > 0)) continue;
    distance[tail + k] = through;
    hasFallen = true;
  }
  return hasFallen;
}

/** One round of Bellman-Ford on `nodePrice`, forwards and backwards over the links. Returns whether any has fallen. */
export function shortenDistances(arc: Arc, d: Duals): bool {
  let hasFallen = false;
  for (let l = 0; l < arc.links; l++) if (shortenAcross(arc, d.nodePrice, arc.price, l)) hasFallen = true;
  for (let l = arc.links - 1; l >= 0; l--) if (shortenAcross(arc, d.nodePrice, arc.price, l)) hasFallen = true;
  return hasFallen;
}

/** With `nodePrice` the distances in 1 / capacity: gives each session that `share` of its best path's width. Returns Σ s U′(s). */
export function guessRates(net: Net, arc: Arc, d: Duals, share: f64): f64 {
  let gapScale: f64 = 0;
  for (let f = 0; f < arc.sessions; f++) {
    arc.rate[f] = lesser(net.maxRate[f] / 2, share / d.nodePrice[arc.sourceAt[f]]);
    gapScale += arc.rate[f] * marginalAt(net, f, arc.rate[f]);
  }
  return gapScale;
}

/** Moves each rate towards its session's demand at the prices of that `level`. Returns Σ s U′(s). */
export function buyRates(net: Net, arc: Arc, d: Duals, level: f64): f64 {
  let gapScale: f64 = 0;
  for (let f = 0; f < arc.sessions; f++) {
    const distance = d.nodePrice[arc.sourceAt[f]];
    const guess = arc.rate[f];
    const marginalOverPrice = marginalAt(net, f, guess) / ((level * distance) / 2);
    const bought =
      guess * greater(LEAST_OF_GUESS, Math.pow(marginalOverPrice, 1 / greater(1, curvatureAt(net, f, guess))));
    arc.rate[f] = lesser(bought, net.maxRate[f] / 2);
    gapScale += arc.rate[f] * marginalAt(net, f, arc.rate[f]);
  }
  return gapScale;
}

/** Raises the prices to the `level`, and gives the sources multipliers to match. */
export function startPrices(net: Net, arc: Arc, d: Duals, level: f64): void {
  for (let l = 0; l < arc.links; l++) arc.price[l] *= level;
  for (let at = 0, end = arc.nodes * arc.width; at < end; at++) d.nodePrice[at] *= level / 2;
  for (let f = 0; f < arc.sessions; f++) {
    const rate = arc.rate[f];
    const price = d.nodePrice[arc.sourceAt[f]];
    const y = marginalAt(net, f, rate);
    d.marginal[f] = y;
    d.floorPrice[f] = greater(price - y, LEAST_MULTIPLIER_SHARE * y);
    d.limitPrice[f] = (greater(y - price, LEAST_MULTIPLIER_SHARE * y) * rate) / (net.maxRate[f] - rate);
  }
}

/** Gives each flow that is not fixed at 0 a product x z of ω × `level`, or less. Links start at most half full. */
export function startFlows(arc: Arc, d: Duals, level: f64): void {
  const width = arc.width;
  for (let l = 0; l < arc.links; l++) {
    let slack = arc.capacity[l];
    for (let k = 0; k < arc.commodities; k++) {
      if (arc.flow[l * width + k] === 0) continue;
      const z =
        arc.price[l] -
        (1 - LEAST_MULTIPLIER_SHARE) * d.nodePrice[arc.tail[l] * width + k] +
        d.nodePrice[arc.head[l] * width + k];
      const centred = d.commodityWeight[k] * lesser(level / z, arc.capacity[l] / (2 * WEIGHT_PER_LINK));
      const x = lesser(centred, MOST_RATE_SHARE * arc.commodityRate[k]);
      d.reducedCost[l * width + k] = z;
      arc.flow[l * width + k] = x;
      slack -= x;
    }
    arc.slack[l] = slack;
  }
}
