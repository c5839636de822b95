// The smoothed dual's gradient at `price`: split ratios outwards from each destination, then loads inwards.
import { demandAt, demandSlope } from "./demand";
import { Record } from "./records";

/** Rounding ω to f32 must not let a node's sum pass 1, or the Hessian would lose its definiteness. */
const UNDER_ONE = 1 - 1.2e-7;
/** Ratios whose sum is further than this from 1 have lost digits to a small τ, and are scaled. */
const ROUNDING = 1e-13;

/** Sends all the traffic at index i over one arc, and writes that as the used arc `used`. */
function follow(b: Bush, i: i32, arc: i32, used: i32): void {
  const link = b.arcLink[arc];
  const head = b.arcHead[arc];
  b.value[i] = b.price[link] + b.value[head];
  b.share[used] = 1;
  Record.write(Record.at(b, used), head, 1, link, 1, 1);
}

/** The level at which Σ max(0, target + level) is 1, by Newton's method from a `guess`. Returns the terms in use. */
function findLevel(b: Bush, count: i32, guess: f64): i32 {
  const target = b.arcTarget;
  let level = guess;
  let inUse = count + 1;
  for (let isFound = false; !isFound; ) {
    const last = inUse;
    let sum: f64 = 0;
    inUse = 0;
    for (let j = 0; j < count; j++) {
      const term = target[j] + level;
      sum += Lanes.max(0, term);
      inUse += i32(term > 0);
    }
    isFound = !(sum > 1 + ROUNDING) || inUse >= last;
    if (!isFound) level -= (sum - 1) / f64(inUse);
  }
  b.simplexLevel = level;
  return inUse;
}

/**
 * Splits the traffic at index i over its `count` arcs from `first` on, and writes those with φ > 0 from `used` on.
 * Returns how many they are.
 *
 *   V = min over the simplex of  Σ φ c + (τ / 2) Σ (φ − centre)²,      φ = max(0, centre − c / τ + level)
 */
function split(b: Bush, softness: f64, i: i32, first: i32, count: i32, used: i32): i32 {
  const value = b.value;
  const linkPrice = b.price;
  const arcLink = b.arcLink;
  const arcHead = b.arcHead;
  const centre = b.centre;
  const price = b.arcPrice;
  const target = b.arcTarget;
  // Prices count from the first arc's, which keeps their digits.
  const base = linkPrice[arcLink[first]] + value[arcHead[first]];
  let targets: f64 = 0;
  let held = 0;
  for (let j = 0; j < count; j++) {
    const c = linkPrice[arcLink[first + j]] + value[arcHead[first + j]];
    const own = centre[first + j] - softness * (c - base);
    const isHeld = i32(centre[first + j] > 0);
    price[j] = c;
    target[j] = own;
    targets += own * f64(isHeld);
    held += isHeld;
  }
  const inUse = findLevel(b, count, (1 - targets) / f64(held));
  const level = b.simplexLevel;
  const weight = f32(UNDER_ONE) / f32(inUse);
  const shares = b.share;
  let paid: f64 = 0;
  let moved: f64 = 0;
  let sum: f64 = 0;
  let at = used;
  for (let j = 0; j < count; j++) {
    const share = Lanes.max(0, target[j] + level);
    const move = share - centre[first + j];
    paid += share * price[j];
    moved += move * move;
    sum += share;
    shares[at] = share;
    Record.write(Record.at(b, at), arcHead[first + j], i32(at === used), arcLink[first + j], share, weight);
    at += i32(share > 0);
  }
  if (!(sum > 0 && sum < Infinity)) {
    let cheapest = 0;
    for (let j = 1; j < count; j++) if (price[j] < price[cheapest]) cheapest = j;
    follow(b, i, first + cheapest, used);
    return 1;
  }
  if (Math.abs(sum - 1) > ROUNDING) {
    for (let a = used; a < at; a++) shares[a] /= sum;
    paid /= sum;
  }
  value[i] = paid + (0.5 * moved) / softness;
  return at - used;
}

function splitOutwards(b: Bush, k: i32): void {
  const start = k * b.nodes;
  const firstArc = b.firstArc[k];
  const endArc = b.endArc;
  const curvature = b.curvature;
  let used = b.firstUsed[k];
  b.value[0] = curvature[2 * start] = b.throughput[start] = 0;
  for (let i = 1, first = firstArc, bushSize = b.bushSize[k]; i < bushSize; i++) {
    const end = firstArc + endArc[start + i];
    let spread: f64 = 0;
    if (end - first === 1) follow(b, i, first, used++);
    else {
      const softness = b.softness[start + i];
      const inUse = split(b, softness, i, first, end - first, used);
      spread = softness * f64(inUse & -i32(inUse > 1));
      used += inUse;
    }
    curvature.setPair(2 * (start + i), f64x2(0, spread));
    b.throughput[start + i] = 0;
    first = end;
  }
  b.firstUsed[k + 1] = used;
}

function chooseRates(net: Net, b: Bush, k: i32): void {
  const start = k * b.nodes;
  const throughput = b.throughput;
  const curvature = b.curvature;
  let spend: f64 = 0;
  let total: f64 = 0;
  for (let f = b.firstSession[k], end = b.firstSession[k + 1]; f < end; f++) {
    const i = b.sourceIndex[f];
    const value = b.value[i];
    const inverse = 1 / value;
    const wanted = demandAt(b, f, inverse);
    const rate = Lanes.min(wanted, net.maxRate[f]);
    b.rate[f] = rate;
    throughput[start + i] += rate;
    curvature[2 * (start + i)] += f64(i32(rate === wanted)) * demandSlope(b, f, inverse, wanted);
    spend += rate * value;
    total += rate;
  }
  b.spend += spend;
  b.totalRate += total;
}

function loadInwards(b: Bush, k: i32): void {
  const start = k * b.nodes;
  const throughput = b.throughput;
  const curvature = b.curvature;
  const load = b.load;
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
  if (from === 0) {
    b.spend = b.totalRate = 0;
    for (let l = 0; l < b.links; l++) b.load[l] = 0;
  }
  for (let k = from; k < to; k++) {
    splitOutwards(b, k);
    chooseRates(net, b, k);
    loadInwards(b, k);
  }
}
