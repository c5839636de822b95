// Walks a routing to a vertex, keeping every session's rate: then there are at most as many paths as sessions plus
// full links.
//
// Each session has a key path, and any other path p is the column e = R_p − R_key. The basis holds as many such
// paths as links held full, with the inverse of their square matrix. A path outside it trades flow with the basis
// until it is empty, another path is, or one more link is full.
import { addAlong } from "../proof/routing";
import { greater } from "../proof/utility";

/** The matrix has entries of 0 and ±1, so anything this small is rounding. */
const ZERO = 1e-9;

export function chooseKeys(r: Routing, v: Vertex): void {
  for (let f = 0; f < r.sessions; f++) {
    let key = r.firstPath[f];
    for (let p = key; p < r.firstPath[f + 1]; p++) if (r.rate[p] > r.rate[key]) key = p;
    v.key[f] = key;
  }
}

function addInverseRows(r: Routing, v: Vertex, p: i32, sign: f64): void {
  for (let k = r.firstHop[p]; k < r.firstHop[p + 1]; k++) {
    const line = (v.rowOf[r.hop[k]] - 1) * v.sizeRoom;
    if (line >= 0) for (let j = 0, size = v.size[0]; j < size; j++) v.column[j] += sign * v.inverse[line + j];
  }
}

/** `column`: the basic paths' mix that loads the full links as path q of session f does. */
function solveColumn(r: Routing, v: Vertex, f: i32, q: i32): void {
  for (let j = 0; j < v.size[0]; j++) v.column[j] = 0;
  addInverseRows(r, v, q, 1);
  addInverseRows(r, v, v.key[f], -1);
  for (let j = 0; j < v.size[0]; j++) if (Math.abs(v.column[j]) < ZERO) v.column[j] = 0;
}

function shift(r: Routing, v: Vertex, f: i32, p: i32, rate: f64): void {
  addAlong(r, p, rate, v.loadChange);
  addAlong(r, v.key[f], -rate, v.loadChange);
  v.keyChange[f] -= rate;
}

function uses(r: Routing, p: i32, link: i32): f64 {
  for (let k = r.firstHop[p]; k < r.firstHop[p + 1]; k++) if (r.hop[k] === link) return 1;
  return 0;
}

function replaceBasic(v: Vertex, place: i32, f: i32, q: i32): void {
  const size = v.size[0];
  for (let row = 0; row < size; row++) {
    const line = row * v.sizeRoom;
    const pivot = v.inverse[line + place] / v.column[place];
    if (Math.abs(pivot) > 1e-14) for (let j = 0; j < size; j++) v.inverse[line + j] -= pivot * v.column[j];
    v.inverse[line + place] = pivot;
  }
  v.basicPath[place] = q;
  v.basicSession[place] = f;
}

/** Borders the inverse with the row of a link that has filled, and the column of path q. */
function holdLink(r: Routing, v: Vertex, link: i32, f: i32, q: i32): void {
  const size = v.size[0];
  const last = size * v.sizeRoom;
  const corner = 1 / v.loadChange[link];
  for (let row = 0; row < size; row++) v.border[row] = 0;
  for (let j = 0; j < size; j++) {
    const crossing = uses(r, v.basicPath[j], link) - uses(r, v.key[v.basicSession[j]], link);
    if (crossing !== 0)
      for (let row = 0; row < size; row++) v.border[row] += crossing * v.inverse[row * v.sizeRoom + j];
    v.inverse[last + j] = -corner * v.column[j];
  }
  for (let row = 0; row < size; row++) {
    const line = row * v.sizeRoom;
    const border = corner * v.border[row];
    if (Math.abs(border) > 1e-14) for (let j = 0; j < size; j++) v.inverse[line + j] += border * v.column[j];
    v.inverse[line + size] = -border;
  }
  v.inverse[last + size] = corner;
  v.rowOf[link] = size + 1;
  v.basicPath[size] = q;
  v.basicSession[size] = f;
  v.size[0] = size + 1;
}

/** Session g's key has emptied: one of its basic paths becomes the key, and q takes that path's place. */
function replaceKey(r: Routing, v: Vertex, g: i32, f: i32, q: i32): void {
  const size = v.size[0];
  let place = 0;
  while (place < size && v.basicSession[place] !== g) place++;
  if (place === size) {
    v.key[g] = q;
    return;
  }
  for (let row = 0; row < size; row++) v.border[row] = 0;
  for (let j = place; j < size; j++) {
    if (v.basicSession[j] === g) for (let row = 0; row < size; row++) v.border[row] -= v.inverse[row * v.sizeRoom + j];
  }
  for (let row = 0; row < size; row++) v.inverse[row * v.sizeRoom + place] = v.border[row];
  v.key[g] = v.basicPath[place];
  solveColumn(r, v, f, q);
  replaceBasic(v, place, f, q);
}

function tradePath(net: Net, r: Routing, v: Vertex, f: i32, q: i32): void {
  const size = v.size[0];
  solveColumn(r, v, f, q);
  for (let l = 0; l < net.links; l++) v.loadChange[l] = 0;
  shift(r, v, f, q, 1);
  for (let j = 0; j < size; j++) if (v.column[j] !== 0) shift(r, v, v.basicSession[j], v.basicPath[j], -v.column[j]);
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
      if (v.size[0] === v.sizeRoom) return false;
      tradePath(net, r, v, f, q);
    }
  }
  return true;
}
