import { hopCount, pathCount } from "./routing";

/** Puts the paths that one shard of a search found after those of the shards before it. */
export function appendPart(part: Routing, found: Routing): void {
  const paths = found.firstPath[part.sessionOffset];
  const hops = found.firstHop[paths];
  for (let f = 1; f <= part.sessions; f++) found.firstPath[part.sessionOffset + f] = paths + part.firstPath[f];
  for (let p = 1, last = pathCount(part); p <= last; p++) found.firstHop[paths + p] = hops + part.firstHop[p];
  memory.copy(found.hop.span(hops, hopCount(part)), part.hop.span(0, hopCount(part)), hopCount(part) << 2);
}
