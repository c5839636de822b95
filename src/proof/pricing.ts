// Searches for cheapest paths, in slices of counted work.
import { type Budget, SLICE } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import { Done, type Run } from "../kernel/slices.js";
import { type Routes, reserve } from "./routes.js";

/** Where links × searches pass this, a few searches by Dijkstra show whether it beats the table. */
const WORTH_SAMPLING = 2e5;
/** That many searches. */
const SAMPLES = 6;
/** The table's nanoseconds for each link and search, at the fewest passes that are usual. */
const TABLE_WORK = 1.5;

/** Gives the table up if Dijkstra, which stops at its last source, reaches too little of the network to lose to it. */
export function chooseSearch({ kernel: { run }, net, searcher }: Network, priced: Routes): void {
  const { searches, links, ref } = net;
  if (!searcher.isTabled || searches * links < WORTH_SAMPLING) return;
  run.beginSearches(searcher.ref);
  searcher.work = 0;
  for (let i = 0.5; i < SAMPLES; i++)
    run.searchByDijkstra(ref, searcher.ref, priced.ref, Math.floor((i * searches) / SAMPLES), false);
  if (searcher.work < SAMPLES * TABLE_WORK * links) searcher.isTabled = 0;
}

export interface Search {
  network: Network;
  budget: Budget;
  priced: Routes;
  found: Routes;
  fewestHops: boolean;
  mayStop: boolean;
}

/** Makes the searches from the `first` on, for one slice, and returns the next to make. */
function searchSlice({ network: { kernel, net, searcher }, priced, found, fewestHops }: Search, first: number): number {
  return kernel.run.findCheapest(net.ref, searcher.ref, priced.ref, found.ref, first, fewestHops, SLICE);
}

/** Finds every session's cheapest price, and the wanted paths. Returns its work, or 0 if the budget stopped it. */
export function search(task: Search): Run<number> {
  const { net, searcher } = task.network;
  const next = searchSlice(task, 0);
  if (next < net.searches) return searchOn(task, next);
  task.budget.charge(searcher.work);
  return new Done(1 + searcher.work);
}

function* searchOn(task: Search, first: number): Run<number> {
  const { network, budget, found, mayStop } = task;
  const { net, searcher } = network;
  let work = searcher.work;
  for (let next = first; next < net.searches; work += searcher.work) {
    if (searcher.hopsWanted > found.hopCapacity) reserve(network, found, 0, searcher.hopsWanted);
    if (budget.charge(searcher.work) && !(yield* budget.pause()) && mayStop) return 0;
    next = searchSlice(task, next);
  }
  return work;
}
