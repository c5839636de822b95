// A shard is the bushes of some searches, with sums and scratch of its own. So threads can pass over several at once, and
// their sums, added in order, have the same bits on any number of threads.

/** Gives shard b the bushes of the searcher's searches. It follows the shard that ends at `firstBush`. */
export function cutShard(b: Bush, searcher: Searcher, firstBush: i32): void {
  b.firstBush = b.endBush = firstBush;
  while (b.endBush < b.destinations && b.searchOf[b.endBush] < searcher.endSearch) b.endBush++;
}

/** Clears the shard's sums, if a pass begins at bush `from`. */
export function beginSum(b: Bush, from: i32): void {
  if (from > b.firstBush) return;
  b.gapScale = b.totalRate = b.cycleSteps = 0;
  for (let l = 0; l < b.links; l += 2) b.shardSum.setPair(l, f64x2.splat(0));
}

/** Adds the shard's sum for each link to the array at that address. */
export function addShardSum(b: Bush, address: usize): void {
  const total = changetype<Floats>(address);
  for (let l = 0; l < b.links; l += 2) total.addPair(l, b.shardSum.pair(l));
}
