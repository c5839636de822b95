// The pool as a forest. Paths to one destination share their ends, so each path is a leaf whose chain of parents
// spells its links, and a sum over all paths is one pass over the stems with no inner loop. Stem 0 is the root, and
// a parent always comes before its children.

/** Finds or adds the stems of path p, and sets its leaf. */
export function plantPath(s: Interior, r: Routing, p: i32): void {
  let stem = 0;
  for (let k = r.firstHop[p + 1] - 1, first = r.firstHop[p]; k >= first; k--) {
    const link = r.hop[k];
    const eldest = stem === 0 ? s.lastHopStem[link] : s.stemChild[stem];
    let child = eldest;
    while (child !== 0 && s.stemLink[child] !== link) child = s.stemSibling[child];
    if (child === 0) {
      child = ++s.stems[0];
      s.stemLink[child] = link;
      s.stemParent[child] = stem;
      s.stemSibling[child] = eldest;
      if (stem === 0) s.lastHopStem[link] = child;
      else s.stemChild[stem] = child;
    }
    stem = child;
  }
  r.leaf[p] = stem;
}

export function stemCount(s: Interior): i32 {
  return s.stems[0] + 1;
}

/** `stemValue[leaf]` ← the sum of `value` over the path's links. */
export function gatherSums(s: Interior, value: Floats): void {
  const sum = s.stemValue;
  const parent = s.stemParent;
  const link = s.stemLink;
  sum[0] = 0;
  for (let n = 1, last = s.stems[0]; n <= last; n++) sum[n] = sum[parent[n]] + value[link[n]];
}

/** `stemValue[leaf]` ← the least of `value` over the path's links. */
export function gatherLeast(s: Interior, value: Floats): void {
  const least = s.stemValue;
  const parent = s.stemParent;
  const link = s.stemLink;
  least[0] = Infinity;
  for (let n = 1, last = s.stems[0]; n <= last; n++) least[n] = Lanes.min(least[parent[n]], value[link[n]]);
}

/** `total` ← for each link, the sum of `stemLoad[leaf]` over its paths. Leaves `stemLoad` zero. */
export function scatterLoads(s: Interior, total: Floats): void {
  const load = s.stemLoad;
  const parent = s.stemParent;
  const link = s.stemLink;
  for (let l = 0, links = s.links; l < links; l++) total[l] = 0;
  for (let n = s.stems[0]; n > 0; n--) {
    const own = load[n];
    load[n] = 0;
    load[parent[n]] += own;
    total[link[n]] += own;
  }
  load[0] = 0;
}
