// Walks a routing to a vertex, keeping every session's rate: then there are at most as many paths as sessions plus
// full links.
//
// Each session has a key path, and any other path p is the column e = R_p − R_key. The basis holds as many such
// paths as links held full, with the inverse of their square matrix. A path outside it trades flow with the basis
// until it is empty, another path is, or one more link is full.
import { greater } from "../problem/compare";
import { addAlong } from "../proof/routing";
import { holdLink, invertAfresh, replaceBasic, replaceKey, solveColumn, ZERO } from "./basis";

/** The change in a full link's load, for each unit traded, at which the updated inverse is computed afresh. */
const DRIFT = 1e-10;

export function chooseKeys(r: Routing, v: Vertex): void {
  for (let f = 0; f < r.sessions; f++) {
    let key = r.firstPath[f];
    for (let p = key; p < r.firstPath[f + 1]; p++) if (r.rate[p] > r.rate[key]) key = p;
    v.key[f] = key;
  }
}

function shift(r: Routing, v: Vertex, f: i32, p: i32, rate: f64): void {
  addAlong(r, p, rate, v.loadChange);
  addAlong(r, v.key[f], -rate, v.loadChange);
  v.keyChange[f] -= rate;
}

/** Sets `loadChange` and `keyChange` for one more unit on path q. Returns the largest change on a full link. */
function planTrade(net: Net, r: Routing, v: Vertex, f: i32, q: i32): f64 {
  const size = v.size;
  v.keyChange[f] = 0;
  for (let j = 0; j < size; j++) v.keyChange[v.basicSession[j]] = 0;
  solveColumn(r, v, f, q);
  for (let l = 0; l < net.links; l++) v.loadChange[l] = 0;
  shift(r, v, f, q, 1);
  for (let j = 0; j < size; j++) if (v.column[j] !== 0) shift(r, v, v.basicSession[j], v.basicPath[j], -v.column[j]);
  let drift: f64 = 0;
  for (let l = 0; l < net.links; l++) if (v.rowOf[l] > 0) drift = Lanes.max(drift, Math.abs(v.loadChange[l]));
  return drift;
}

function tradePath(net: Net, r: Routing, v: Vertex, f: i32, q: i32): void {
  const size = v.size;
  if (planTrade(net, r, v, f, q) > DRIFT) {
    invertAfresh(r, v);
    planTrade(net, r, v, f, q);
  }
  // Either direction leads to a vertex. Take the one that loads the network less.
  let hops: f64 = 0;
  for (let l = 0; l < net.links; l++) hops += v.loadChange[l];
  const sign: f64 = hops < -ZERO ? 1 : -1;

  let step: f64 = sign < 0 ? r.rate[q] : Infinity;
  let emptied = q;
  let place = -1;
  let keyOf = -1;
  for (let j = 0; j <= size; j++) {
    const g = j < size ? v.basicSession[j] : f;
    const keyFall = -sign * v.keyChange[g];
    if (keyFall > ZERO && r.rate[v.key[g]] < step * keyFall) {
      emptied = v.key[g];
      step = r.rate[emptied] / keyFall;
      place = -1;
      keyOf = g;
    }
    if (j < size && sign * v.column[j] > 0 && r.rate[v.basicPath[j]] < step * sign * v.column[j]) {
      emptied = v.basicPath[j];
      step = r.rate[emptied] / (sign * v.column[j]);
      place = j;
      keyOf = -1;
    }
  }
  let filled = -1;
  for (let l = 0; l < net.links; l++) {
    const rise = sign * v.loadChange[l];
    if (rise <= ZERO || v.rowOf[l] > 0 || net.capacity[l] - r.load[l] >= step * rise) continue;
    step = greater(0, net.capacity[l] - r.load[l]) / rise;
    filled = l;
  }

  r.rate[q] += sign * step;
  for (let j = 0; j <= size; j++) {
    const g = j < size ? v.basicSession[j] : f;
    if (Math.abs(v.keyChange[g]) > ZERO) r.rate[v.key[g]] = greater(0, r.rate[v.key[g]] + sign * step * v.keyChange[g]);
    v.keyChange[g] = 0;
    if (j < size) r.rate[v.basicPath[j]] = greater(0, r.rate[v.basicPath[j]] - sign * step * v.column[j]);
  }
  for (let l = 0; l < net.links; l++) if (Math.abs(v.loadChange[l]) > ZERO) r.load[l] += sign * step * v.loadChange[l];
  if (filled >= 0) {
    holdLink(r, v, filled, f, q);
    return;
  }
  r.rate[emptied] = 0;
  if (keyOf >= 0) replaceKey(r, v, keyOf, f, q);
  else if (place >= 0) replaceBasic(v, place, f, q);
}

/** Trades the paths of sessions `from` up to `to`. Returns false if the basis outgrows its room. */
export function walkToVertex(net: Net, r: Routing, v: Vertex, from: i32, to: i32): bool {
  for (let f = from; f < to; f++) {
    const key = v.key[f];
    for (let q = r.firstPath[f]; q < r.firstPath[f + 1]; q++) {
      if (q === key || r.rate[q] === 0) continue;
      if (v.size === v.basisCapacity) return false;
      tradePath(net, r, v, f, q);
    }
  }
  return true;
}
