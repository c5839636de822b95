// The twin of `findCheapest` in assembly/proof/table.ts. It has no table.
import { beginSearches, makeSearch } from "../../../assembly/portable.js";

export function findCheapest(
  net: Net,
  priced: Routing,
  found: Routing,
  first: number,
  fewestHops: boolean,
  work: number,
): number {
  if (first === 0) beginSearches(net);
  let search = first;
  net.work = 0;
  while (search < net.searches && net.work < work && makeSearch(net, priced, found, search, fewestHops)) search++;
  return search;
}
