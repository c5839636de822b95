// Searches for cheapest paths, in slices of counted work.
import { type Budget, SLICE } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import { type Routes, reserve } from "./routes.js";

/** Where links × searches pass this, a few searches by Dijkstra show whether it beats the table. */
const [WORTH_SAMPLING, SAMPLES] = [2e5, 6];
/** The table's nanoseconds for each link and search, at the fewest passes that are usual. */
const TABLE_WORK = 1.5;

/** Gives the table up if Dijkstra, which stops at its last source, reaches too little of the network to lose to it. */
export function chooseSearch({ kernel: { run }, net }: Network, priced: Routes): void {
  const { searches, links, ref } = net;
  if (!net.isTabled || searches * links < WORTH_SAMPLING) return;
  run.beginSearches(ref);
  net.work = 0;
  for (let i = 0.5; i < SAMPLES; i++)
    run.searchByDijkstra(ref, priced.ref, Math.floor((i * searches) / SAMPLES), false);
  if (net.work < SAMPLES * TABLE_WORK * links) net.isTabled = 0;
}

export interface Search {
  priced: Routes;
  found: Routes;
  fewestHops: boolean;
  mayStop: boolean;
}

/** Finds every session's cheapest price, and the wanted paths. Returns its work, or 0 if the budget stopped it. */
export function* search(network: Network, budget: Budget, { priced, found, fewestHops, mayStop }: Search): Run<number> {
  const { kernel, net } = network;
  for (let next = 0, work = 1; ; ) {
    next = kernel.run.findCheapest(net.ref, priced.ref, found.ref, next, fewestHops, SLICE);
    work += net.work;
    const isPausing = budget.charge(net.work);
    if (next === net.searches) return work;
    if (net.hopsWanted > found.hopCapacity) reserve(network, found, 0, net.hopsWanted);
    else if (isPausing && !(yield* budget.pause()) && mayStop) return 0;
  }
}
