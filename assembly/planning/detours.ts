// Moves flow off overloaded links along augmenting paths, one destination at a time. That is greedy, so it may fail where a
// routing exists. But it is far quicker than a solve, and mostly ends with a routing that fits or a cutset that is too small.
import { TIE_ROUNDING } from "../problem/rounding";

/** The most detours for one destination and link. Later ones move ever less, and need not end. */
const MOST_DETOURS = 8;
/** The limit on detours for one destination off a failed link, counting those that are forced over full links. */
const FORCED_DETOURS = 32;

/** Starts from the paths of a search, one for each session. */
export function loadDetours(net: Net, d: Detours, paths: Routing): void {
  for (let f = 0, k = -1; f < net.sessions; f++) {
    if (f === 0 || net.destination[f] !== net.destination[f - 1]) d.destination[++k] = net.destination[f];
    for (let at = paths.firstHop[f]; at < paths.firstHop[f + 1]; at++) addFlow(d, k, paths.hop[at], net.maxRate[f]);
  }
}

/**
 * Searches from one end of link l for the other, over spare capacity or, if `isForced`, any link that is up. Unless
 * k is −1, it may also take back destination k's flow, and does so first.
 */
export function findDetour(net: Net, d: Detours, l: i32, k: i32, isForced: bool): bool {
  const end = k < 0 ? -1 : d.destination[k];
  for (let n = 0; n < d.nodes; n++) d.isReached[n] = 0;
  d.isReached[net.tail[l]] = 1;
  d.queue[0] = net.tail[l];
  for (let next = 0, undone = 0, size = 1; next < size && !d.isReached[net.head[l]]; ) {
    const isUndoing = k >= 0 && undone < size;
    const node = d.queue[isUndoing ? undone++ : next++];
    const last = isUndoing ? net.firstIn[node + 1] : node === end ? 0 : net.firstOut[node + 1];
    for (let at = isUndoing ? net.firstIn[node] : net.firstOut[node]; at < last; at++) {
      const link = isUndoing ? at : net.outLink[at];
      const other = isUndoing ? net.tail[link] : net.head[link];
      const isOpen = isUndoing
        ? d.flow[k * d.links + link] > 0
        : (isForced ? 0 : d.load[link]) < d.capacity[link] * (1 - TIE_ROUNDING) &&
          (net.transit[other] || other === end);
      if (d.isReached[other] || !isOpen) continue;
      d.isReached[other] = 1;
      d.via[other] = isUndoing ? ~link : link;
      d.queue[size++] = other;
    }
  }
  return d.isReached[net.head[l]] !== 0;
}

function addFlow(d: Detours, k: i32, l: i32, rate: f64): void {
  d.flow[k * d.links + l] += rate;
  d.load[l] += rate;
}

/** Moves up to `most` of destination k's flow from link l to the detour that was found. */
function takeDetour(net: Net, d: Detours, l: i32, k: i32, most: f64, isForced: bool): void {
  let rate = Lanes.min(most, d.flow[k * d.links + l]);
  for (let pass = 0; pass < 2; pass++) {
    for (let node = net.head[l]; node !== net.tail[l]; ) {
      const step = d.via[node];
      if (pass === 1) addFlow(d, k, step < 0 ? ~step : step, step < 0 ? -rate : rate);
      else if (step < 0) rate = Lanes.min(rate, d.flow[k * d.links + ~step]);
      else if (!isForced) rate = Lanes.min(rate, d.capacity[step] - d.load[step]);
      node = step < 0 ? net.head[~step] : net.tail[step];
    }
  }
  addFlow(d, k, l, -rate);
}

/** Moves flow off link l until it fits. One that has failed is emptied, even if that overloads others. Returns false if no way is found. */
export function relieveLink(net: Net, d: Detours, l: i32): bool {
  const hasFailed = d.capacity[l] === 0;
  for (let k = 0; k < d.destinations; k++) {
    for (let tries = 0; d.flow[k * d.links + l] > 0; tries++) {
      const excess: f64 = hasFailed ? Infinity : d.load[l] - d.capacity[l];
      if (excess <= TIE_ROUNDING * d.capacity[l]) return true;
      const isForced = tries >= MOST_DETOURS || !findDetour(net, d, l, k, false);
      if (isForced && !hasFailed) break;
      if (isForced && (tries > FORCED_DETOURS || !findDetour(net, d, l, k, true))) return false;
      takeDetour(net, d, l, k, excess, isForced);
    }
  }
  return true;
}

/** The demand from the nodes that the last search reached to the others. */
export function demandAcross(net: Net, d: Detours): f64 {
  let sum: f64 = 0;
  for (let f = 0; f < net.sessions; f++)
    sum += d.isReached[net.source[f]] > d.isReached[net.destination[f]] ? net.maxRate[f] : 0;
  return sum;
}
