// Searches for cheapest paths, in slices of counted work.
import type { WasmKernels } from "../../build/bindings.js";
import { type Budget, SLICE } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import { runPass } from "../kernel/pass.js";
import { Done, type Run } from "../kernel/slices.js";
import { ROUTING } from "./layout.js";
import { type Routes, reserve } from "./routes.js";

/** Where links × searches pass this, a few searches by Dijkstra show whether it beats the table. */
const WORTH_SAMPLING = 2e5;
/** That many searches. */
const SAMPLES = 6;
/** The table's nanoseconds for each link and search, at the fewest passes that are usual. */
const TABLE_WORK = 1.5;
/** About a search's nanoseconds for each link, by which it is cut into slices. */
const SEARCH_WORK = 8;
/** Room for paths grows by no more than this factor at a time, since the first sessions may be unlike the rest. */
const MOST_FORESIGHT = 16;

/** Gives the table up if Dijkstra, which stops at its last source, reaches too little of the network to lose to it. */
export function chooseSearch({ kernel: { run }, net, searchers }: Network, priced: Routes): void {
  const { searches, links, ref } = net;
  const sampler = searchers[0];
  if (!sampler.isTabled || searches * links < WORTH_SAMPLING) return;
  run.beginSearches(sampler.ref);
  for (let i = 0.5; i < SAMPLES; i++)
    run.searchByDijkstra(ref, sampler.ref, priced.ref, Math.floor((i * searches) / SAMPLES), false);
  if (sampler.work < SAMPLES * TABLE_WORK * links) for (const searcher of searchers) searcher.isTabled = 0;
}

/** Where threads search side by side: a routing for the paths of each shard. */
export function createParts({ kernel, net, searchers }: Network): Routes[] | undefined {
  if (!kernel.team || searchers.length === 1) return undefined;
  return searchers.map(({ firstSearch, endSearch }) => {
    const [first, end] = [net.firstSearched[firstSearch], net.firstSearched[endSearch]];
    const part = kernel.store.create(ROUTING, { links: 0, sessions: end - first, pathCapacity: 0, hopCapacity: 0 });
    part.sessionOffset = first;
    return part;
  });
}

export interface Search {
  network: Network;
  budget: Budget;
  priced: Routes;
  found: Routes;
  parts: Routes[] | undefined;
  fewestHops: boolean;
  mayStop: boolean;
}

/** Finds every session's cheapest price, and the wanted paths. Returns its work, or 0 if the budget stopped it. */
export function search(task: Search): Run<number> {
  const { kernel, net, searchers } = task.network;
  for (const searcher of searchers) kernel.run.beginSearches(searcher.ref);
  if (searchers.length > 1 || itemWorkOf(net) * net.searches > SLICE) return searchInSlices(task);
  const only = searchers[0];
  kernel.run.findCheapest(net.ref, only.ref, task.priced.ref, task.found.ref, task.fewestHops, 0, net.searches);
  if (only.nextSearch < net.searches) return searchInSlices(task);
  task.budget.charge(only.work);
  return new Done(1 + only.work);
}

const itemWorkOf = ({ links, sessions, allowedHops, searches }: Network["net"]): number =>
  SEARCH_WORK * (links + (sessions + allowedHops) / searches);

function* searchInSlices(task: Search): Run<number> {
  const { network, budget, found, parts } = task;
  const { searchers } = network;
  const shards = searchers.map((searcher, i) => ({ searcher, output: parts?.[i] ?? found }));
  for (const group of parts ? [shards] : shards.map((shard) => [shard]))
    if (!(yield* searchShards(task, group))) return 0;
  if (parts) {
    const run = network.kernel.run as WasmKernels;
    reserve(
      network,
      found,
      0,
      parts.reduce((hops, part) => hops + run.hopCount(part.ref), 0),
    );
    for (const part of parts) run.appendPart(part.ref, found.ref);
  }
  const work = searchers.reduce((sum, searcher) => sum + searcher.work, 0);
  budget.work += work;
  return 1 + work;
}

/** Searches these shards side by side, and goes on with those whose output had to grow. */
function* searchShards(task: Search, shards: { searcher: Network["searchers"][0]; output: Routes }[]): Run<boolean> {
  const { network, budget, priced, fewestHops, mayStop } = task;
  const { kernel, net } = network;
  for (
    let left = shards;
    left.length > 0;
    left = left.filter(({ searcher }) => searcher.nextSearch < searcher.endSearch)
  ) {
    const tasks = left.map(({ searcher, output }) => {
      if (searcher.hopsWanted > output.hopCapacity) {
        // The sessions still to come are taken to need as much as those so far.
        const done = net.firstSearched[searcher.nextSearch + 1] - output.sessionOffset;
        reserve(
          network,
          output,
          output.sessions,
          Math.ceil(searcher.hopsWanted * Math.min(MOST_FORESIGHT, output.sessions / done)),
        );
      }
      const args = [net.ref, searcher.ref, priced.ref, output.ref, fewestHops];
      return { args, from: searcher.nextSearch, to: searcher.endSearch };
    });
    if (!(yield* runPass(kernel, { name: "findCheapest", tasks, itemWork: itemWorkOf(net) }, budget)) && mayStop)
      return false;
  }
  return true;
}
