// Cheapest paths within a limit on their cost, by setting labels towards one destination. Portable.
//
// A label is a path to the destination, with its price and its cost. Labels are settled by price, so one is of use only if
// it costs less than the last that its node settled. Label 0 is none. For label i, `labelSums` holds the price at 2 i and
// then the cost, and `labelSteps` holds at 3 i its first link, the label of the rest, and the one settled before at its node.

import { HEAP_WORK } from "../problem/work";

export function hasMaxCost(net: Net, f: i32): bool {
  return net.costLimits > 0 && net.maxCost[f] < Infinity;
}

function isBefore(sums: Floats, a: i32, b: i32): bool {
  return sums[2 * a] < sums[2 * b] || (sums[2 * a] === sums[2 * b] && sums[2 * a + 1] < sums[2 * b + 1]);
}

/** Puts a label in the hole `at` of a binary heap, or above it. */
function siftUp(s: Searcher, at: i32, label: i32): void {
  let hole = at;
  for (; hole > 1 && isBefore(s.labelSums, label, s.labelHeap[hole >> 1]); hole >>= 1)
    s.labelHeap[hole] = s.labelHeap[hole >> 1];
  s.labelHeap[hole] = label;
}

/** Takes the first label off a heap of that size. */
function popLabel(s: Searcher, size: i32): i32 {
  const heap = s.labelHeap;
  const first = heap[1];
  let hole = 1;
  for (let child = 2; child < size; child = hole << 1) {
    if (child + 1 < size && isBefore(s.labelSums, heap[child + 1], heap[child])) child++;
    heap[hole] = heap[child];
    hole = child;
  }
  siftUp(s, hole, heap[size]);
  return first;
}

/** Settles labels until each session from `first` on with its destination has one within its `maxCost`, or `lacksLabels` is set. */
export function growLabels(net: Net, s: Searcher, price: Floats, first: i32): void {
  const end = net.destination[first];
  const sums = s.labelSums;
  const steps = s.labelSteps;
  for (let i = 2; i <= s.labels; i++) s.lastLabel[net.tail[steps[3 * i]]] = 0;
  let waiting = 0;
  let most: f64 = 0;
  for (let f = first; f < net.sessions && net.destination[f] === end; f++) {
    const limit = net.maxCost[f];
    const tightest = s.tightestLimit[net.source[f]];
    if (limit === Infinity) continue;
    if (tightest === 0) waiting++;
    if (tightest === 0 || limit < tightest) s.tightestLimit[net.source[f]] = limit;
    if (limit > most) most = limit;
  }
  sums[1] = Infinity;
  s.labelHeap[1] = 1;
  let labels = 1;
  for (let size = 1; size > 0 && waiting > 0; ) {
    const label = popLabel(s, size--);
    const node = label === 1 ? end : net.tail[steps[3 * label]];
    const cost = sums[2 * label + 1];
    if (cost >= sums[2 * s.lastLabel[node] + 1]) continue;
    steps[3 * label + 2] = s.lastLabel[node];
    s.lastLabel[node] = label;
    if (cost < s.tightestLimit[node]) {
      s.tightestLimit[node] = 0;
      waiting--;
    }
    if (label > 1 && net.transit[node] === 0) continue;
    for (let l = net.firstIn[node], last = net.firstIn[node + 1]; l < last; l++) {
      const further = cost + net.linkCost[l];
      if (further >= most || further >= sums[2 * s.lastLabel[net.tail[l]] + 1]) continue;
      if (labels + 1 === s.labelCapacity) {
        s.lacksLabels = 1;
        waiting = 0;
        break;
      }
      labels++;
      sums[2 * labels] = sums[2 * label] + price[l];
      sums[2 * labels + 1] = further;
      steps[3 * labels] = l;
      steps[3 * labels + 1] = label;
      siftUp(s, ++size, labels);
    }
  }
  for (let f = first; f < net.sessions && net.destination[f] === end; f++) s.tightestLimit[net.source[f]] = 0;
  s.lastLabel[end] = 0;
  s.labels = labels;
  s.work += HEAP_WORK * labels;
}

/** Session f's cheapest label within its limit, or 0. Sets `cheapest[f]`. */
export function cheapestLabel(net: Net, s: Searcher, f: i32): i32 {
  let best = 0;
  for (let i = s.lastLabel[net.source[f]]; s.labelSums[2 * i + 1] < net.maxCost[f]; i = s.labelSteps[3 * i + 2])
    best = i;
  net.cheapest[f] = best > 0 ? s.labelSums[2 * best] : Infinity;
  return best;
}
