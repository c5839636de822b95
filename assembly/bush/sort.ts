// Sorts a bush's nodes by their distance from the destination, which stays first.

/** Deals the `unsorted` nodes into as many buckets of equal width, in their order. */
function deal(searcher: Searcher, b: Bush, bushSize: i32): void {
  const distance = searcher.distance;
  const unsorted = b.unsorted;
  const bucketStart = b.bucketStart;
  let furthest: f64 = 0;
  for (let i = 0; i < bushSize; i++) furthest = Lanes.max(furthest, distance[unsorted[i]]);
  const scale = f64(bushSize - 1) / furthest;
  for (let bucket = 0; bucket <= bushSize; bucket++) bucketStart[bucket] = 0;
  for (let i = 0; i < bushSize; i++) bucketStart[min(bushSize - 1, i32(scale * distance[unsorted[i]])) + 1]++;
  for (let bucket = 1; bucket < bushSize; bucket++) bucketStart[bucket] += bucketStart[bucket - 1];
  for (let i = 0; i < bushSize; i++) {
    const node = unsorted[i];
    const at = bucketStart[min(bushSize - 1, i32(scale * distance[node]))]++;
    b.byDistance[at] = node;
    b.sortKey[at] = distance[node];
  }
}

/** Sets `byDistance`. Shell's method is quick on the nearly sorted buckets, and safe where distances span many decades. */
export function sortByDistance(searcher: Searcher, b: Bush, bushSize: i32): void {
  const nodes = b.byDistance;
  const keys = b.sortKey;
  deal(searcher, b, bushSize);
  let stride = 1;
  while (stride * 32 < bushSize) stride = 4 * stride + 1;
  for (; stride > 0; stride >>= 2) {
    for (let i = stride + 1; i < bushSize; i++) {
      const key = keys[i];
      const node = nodes[i];
      let at = i;
      for (; at > stride && keys[at - stride] > key; at -= stride) {
        keys[at] = keys[at - stride];
        nodes[at] = nodes[at - stride];
      }
      keys[at] = key;
      nodes[at] = node;
    }
  }
}
