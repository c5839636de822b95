// The paths of progressive filling, as they come and go, and the proof of its lowest level.
import { PIVOT_ROUNDING } from "../problem/rounding";
import { releaseSession } from "./fill";

/** Gives session f the path whose `count` links have been written after the last hop in use. */
export function attachPath(s: Filling, f: i32, count: i32): void {
  s.hopRange[2 * f] = s.hops + 1;
  for (let i = 0; i < count; i++) {
    const k = ++s.hops;
    s.owner[k] = f;
    s.earlierHop[k] = s.latestHop[s.hop[k]];
    s.latestHop[s.hop[k]] = k;
  }
  s.hopRange[2 * f + 1] = s.hops + 1;
  releaseSession(s, f);
}

/** Takes session f off its links. Its hops are not used again. */
export function detachPath(s: Filling, f: i32): void {
  s.maxRate[f] = 0;
  releaseSession(s, f);
  for (let k = s.hopRange[2 * f]; k < s.hopRange[2 * f + 1]; k++) {
    const l = s.hop[k];
    let later = s.latestHop[l];
    while (later !== k && s.earlierHop[later] !== k) later = s.earlierHop[later];
    if (later === k) s.latestHop[l] = s.earlierHop[k];
    else s.earlierHop[later] = s.earlierHop[k];
  }
  s.hopRange[2 * f + 1] = s.hopRange[2 * f];
}

/** Attaches the paths of a routing that has one for each session. */
export function attachRouting(s: Filling, r: Routing): void {
  for (let f = 0; f < r.sessions; f++) {
    const first = r.firstHop[f];
    const count = r.firstHop[f + 1] - first;
    for (let i = 0; i < count; i++) s.hop[s.hops + 1 + i] = r.hop[first + i];
    attachPath(s, f, count);
  }
}

function isHeldBack(s: Filling, f: i32): bool {
  return s.rate[f] > 0 && s.rate[f] < s.maxRate[f] * (1 - PIVOT_ROUNDING);
}

/** Sets `lowestLevel`, `lowestLink` and `lowestPrice`. That price alone proves that the level can be no higher. */
export function proveLowest(s: Filling): void {
  let lowest: f64 = Infinity;
  let highest: f64 = 0;
  let link = -1;
  for (let f = 0; f < s.sessions; f++) {
    highest = Lanes.max(highest, s.level[f]);
    if (s.level[f] >= lowest || !isHeldBack(s, f)) continue;
    lowest = s.level[f];
    link = s.bottleneck[f];
  }
  let weight: f64 = 0;
  for (let k = link < 0 ? 0 : s.latestHop[link]; k > 0; k = s.earlierHop[k])
    if (isHeldBack(s, s.owner[k])) weight += s.weight[s.owner[k]];
  s.lowestLevel = link < 0 ? highest : lowest;
  s.lowestLink = link;
  s.lowestPrice = 1 / weight;
}
