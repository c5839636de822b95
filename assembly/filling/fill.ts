// Progressive filling, of only those sessions that a change can reach.
//
// To release a session is to raise its level to its limit, and to touch its links. A touched link releases the sessions
// whose bottleneck it is. The touched links then fill, lowest first: each lowers the sessions that are above its level.
// A session that is lowered leaves room on its other links, so it touches those too. In a first filling, all are released.
import { SUM_ROUNDING } from "../problem/rounding";
import { setFillLevel } from "./heap";

/** About the nanoseconds for each hop that a pass over a link's sessions meets. */
const HOP_WORK = 3;

export function touchLink(s: Filling, l: i32): void {
  if (s.isTouched[l]) return;
  s.isTouched[l] = 1;
  s.touchedLink[s.touched++] = l;
}

/** Call this too when a session's weight or limit has changed. */
export function releaseSession(s: Filling, f: i32): void {
  if (!s.isReleased[f]) s.releasedSession[s.released++] = f;
  s.isReleased[f] = 1;
  s.rate[f] = s.maxRate[f];
  s.level[f] = s.maxRate[f] / s.weight[f];
  s.bottleneck[f] = -1;
  for (let k = s.hopRange[2 * f], end = s.hopRange[2 * f + 1]; k < end; k++) touchLink(s, s.hop[k]);
}

/** The level at which link l fills, if each session stops at its present level; or Infinity. It is at least `least`. */
function fillLevelOf(s: Filling, l: i32, least: f64): f64 {
  // Each pass sets aside the sessions that stop under the last estimate, which can only raise it.
  let level = least;
  let nextStop: f64 = 0;
  while (level * (1 + SUM_ROUNDING) >= nextStop) {
    const stopsBelow = level * (1 + SUM_ROUNDING);
    let load: f64 = 0;
    let left = s.capacity[l];
    let weight: f64 = 0;
    nextStop = Infinity;
    for (let k = s.latestHop[l]; k > 0; k = s.earlierHop[k]) {
      const f = s.owner[k];
      const stops = s.level[f] <= stopsBelow;
      load += s.rate[f];
      left -= select<f64>(s.rate[f], 0, stops);
      weight += select<f64>(0, s.weight[f], stops);
      nextStop = Lanes.min(nextStop, select<f64>(Infinity, s.level[f], stops));
      s.work += HOP_WORK;
    }
    if (weight === 0 || load <= s.capacity[l]) return Infinity;
    level = Lanes.max(level, left / weight);
  }
  return level;
}

/** Releases all that the touched links hold back, and then gives those links their places in the heap. */
function spreadTouches(s: Filling): void {
  for (let i = 0; i < s.touched; i++) {
    const l = s.touchedLink[i];
    if (s.isChanged[l]) continue;
    s.isChanged[l] = 1;
    s.changedLink[s.changed++] = l;
    for (let k = s.latestHop[l]; k > 0; k = s.earlierHop[k])
      if (s.bottleneck[s.owner[k]] === l) releaseSession(s, s.owner[k]);
  }
  while (s.touched > 0) {
    const l = s.touchedLink[--s.touched];
    s.isTouched[l] = 0;
    setFillLevel(s, l, fillLevelOf(s, l, 0));
  }
}

function fillLink(s: Filling, l: i32, level: f64): void {
  for (let k = s.latestHop[l]; k > 0; k = s.earlierHop[k]) {
    const f = s.owner[k];
    if (s.level[f] <= level * (1 + SUM_ROUNDING)) continue;
    if (!s.isReleased[f]) releaseSession(s, f);
    s.level[f] = level;
    s.rate[f] = level * s.weight[f];
    s.bottleneck[f] = l;
  }
}

function sumLink(s: Filling, l: i32): void {
  let load: f64 = 0;
  let topLevel: f64 = 0;
  for (let k = s.latestHop[l]; k > 0; k = s.earlierHop[k]) {
    load += s.rate[s.owner[k]];
    topLevel = Lanes.max(topLevel, s.level[s.owner[k]]);
  }
  // A sum of rates can pass the capacity by a rounding error.
  s.load[l] = Lanes.min(load, s.capacity[l]);
  s.topLevel[l] = topLevel;
}

/** Brings the rates and the loads up to date with the changes since the last call. */
export function fillLinks(s: Filling): void {
  s.work = 0;
  for (spreadTouches(s); s.heapSize > 0; spreadTouches(s)) {
    // Sessions have been lowered since the link took its place, so it may now fill later.
    const l = s.heapLink[1];
    const level = fillLevelOf(s, l, s.heapKey[1]);
    setFillLevel(s, l, level);
    if (s.heapPlace[l] !== 1) continue;
    setFillLevel(s, l, Infinity);
    fillLink(s, l, level);
  }
  while (s.released > 0) s.isReleased[s.releasedSession[--s.released]] = 0;
  while (s.changed > 0) {
    const l = s.changedLink[--s.changed];
    s.isChanged[l] = 0;
    sumLink(s, l);
  }
}
