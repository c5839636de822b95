// The pool: a routing whose paths are in the order of their coming, each with its `owner`.
import { copyHops, pathCount, sumAlong } from "../proof/routing";

/** The `slot` of a session's key path. */
export const KEY = -2;
/** The `slot` of a path outside the basis. */
export const NONBASIC = -1;

/** Starts from the paths and rates of `from`, with an empty basis. */
export function loadPool(s: Simplex, from: Routing, pool: Routing): void {
  s.paths = 0;
  for (let f = 0; f < s.sessions; f++) {
    let key = s.paths;
    // A session that sends nothing gets a key of no links, which no path can undercut.
    pool.firstHop[key + 1] = pool.firstHop[key];
    pool.owner[key] = f;
    for (let p = from.firstPath[f]; p < from.firstPath[f + 1]; p++) {
      const q = s.paths++;
      copyHops(from, p, pool, q);
      pool.rate[q] = from.rate[p];
      pool.owner[q] = f;
      s.slot[q] = NONBASIC;
      if (pool.rate[q] > pool.rate[key]) key = q;
    }
    s.paths = max(s.paths, key + 1);
    s.key[f] = key;
    s.slot[key] = KEY;
  }
  s.loaded = s.paths;
  for (let l = 0; l < s.links; l++) {
    s.spare[l] = Lanes.max(0, s.capacity[l] - from.load[l]);
    s.rowOf[l] = -1;
  }
}

/** Brings the rate of session f's key up to the present factor. */
export function catchUp(s: Simplex, pool: Routing, f: i32): void {
  pool.rate[s.key[f]] += s.growth[f] * (s.factor - s.factorSeen[f]);
  s.factorSeen[f] = s.factor;
}

/** What path p costs above its session's key, at those prices. */
export function reducedCost(s: Simplex, pool: Routing, p: i32, prices: Floats): f64 {
  return sumAlong(pool, p, prices) - sumAlong(pool, s.key[pool.owner[p]], prices);
}

/** Closes up the empty paths outside the basis. */
export function compactPool(s: Simplex, pool: Routing): void {
  let kept = 0;
  for (let p = 0, first = 0; p < s.paths; p++) {
    const end = pool.firstHop[p + 1];
    const slot = s.slot[p];
    if (slot !== NONBASIC || pool.rate[p] > 0) {
      let at = pool.firstHop[kept];
      while (first < end) pool.hop[at++] = pool.hop[first++];
      if (slot === KEY) s.key[pool.owner[p]] = kept;
      if (slot >= 0) s.basicPath[slot] = kept;
      if (s.blockingPath === p) s.blockingPath = kept;
      pool.rate[kept] = pool.rate[p];
      pool.owner[kept] = pool.owner[p];
      s.slot[kept] = slot;
      pool.firstHop[++kept] = at;
    }
    first = end;
  }
  s.paths = kept;
}

/** Writes the paths that carry something to r, by session. */
export function unloadPool(s: Simplex, pool: Routing, r: Routing): void {
  for (let f = 0; f < s.sessions; f++) catchUp(s, pool, f);
  for (let f = 0; f <= s.sessions; f++) r.firstPath[f] = 0;
  for (let p = 0; p < s.paths; p++) r.firstPath[pool.owner[p]] += i32(pool.rate[p] > 0);
  for (let f = 0; f < s.sessions; f++) r.firstPath[f + 1] += r.firstPath[f];
  for (let p = s.paths - 1; p >= 0; p--) if (pool.rate[p] > 0) r.origin[--r.firstPath[pool.owner[p]]] = p;
  for (let q = 0; q < pathCount(r); q++) {
    copyHops(pool, r.origin[q], r, q);
    r.rate[q] = pool.rate[r.origin[q]];
  }
}
