// The twin of `findCheapest` in assembly/proof/table.ts. It has no table.
import { beginSearches, makeSearch } from "../../../assembly/portable.js";

export function findCheapest(
  net: Net,
  searcher: Searcher,
  priced: Routing,
  found: Routing,
  first: number,
  fewestHops: boolean,
  work: number,
): number {
  if (first === 0) beginSearches(searcher);
  let search = first;
  searcher.work = 0;
  while (search < net.searches && searcher.work < work && makeSearch(net, searcher, priced, found, search, fewestHops))
    search++;
  return search;
}
