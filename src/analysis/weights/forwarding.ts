// How the traffic to one destination is forwarded: a graph without loops, with a share on each arc.
import type { Flows } from "../../formats/write/splits.js";

/** A node that forwards. */
export interface Router {
  /** Its links, and the places of the routers that they lead to, or −1 for the destination. */
  links: number[];
  next: number[];
  /** The solution's, and those of the present weights. */
  ideal: number[];
  shares: number[];
  weights: number[];
  /** The traffic that starts here, and all that it forwards. */
  own: number;
  traffic: number;
}

type Ends = Record<"tail" | "head", Int32Array>;

/** The nodes, each after those that it sends to. Any cycle is cancelled in the `rates`, by link. */
function orderNodes({ head }: Ends, rates: Map<number, number>, leaving: Map<number, number[]>): number[] {
  const isDone = new Set<number>();
  for (const start of leaving.keys()) {
    const trail: number[] = [];
    const depthOf = new Map([[start, 0]]);
    for (let node = start; !isDone.has(start); ) {
      const link = leaving.get(node)?.find((l) => (rates.get(l) as number) > 0 && !isDone.has(head[l]));
      if (link === undefined) isDone.add(node);
      else trail.push(link);
      let back = link === undefined ? trail.length - 1 : (depthOf.get(head[link]) ?? trail.length);
      if (link !== undefined && back < trail.length) {
        const least = trail.slice(back).reduce((low, l) => Math.min(low, rates.get(l) as number), Infinity);
        for (const l of trail.slice(back)) rates.set(l, (rates.get(l) as number) - least);
      }
      back = Math.max(0, back);
      for (const l of trail.splice(back)) if ((depthOf.get(head[l]) ?? 0) > back) depthOf.delete(head[l]);
      node = trail.length > 0 ? head[trail[trail.length - 1]] : start;
      depthOf.set(node, trail.length);
    }
  }
  return [...isDone];
}

/** The routers of these flows, each after those that it sends to. `sent` is the traffic that starts at each node. */
export function routersOf(ends: Ends, flows: Flows, end: number, sent: Map<number, number>): Router[] {
  const rates = new Map(Array.from(flows.link, (l, a) => [l, flows.rate[a]]));
  const leaving = new Map<number, number[]>();
  for (const l of rates.keys()) if (!leaving.get(ends.tail[l])?.push(l)) leaving.set(ends.tail[l], [l]);
  // Rounding in a cancelled cycle can leave a trace of flow that leads nowhere.
  const places = new Map([[end, -1]]);
  const routers: Router[] = [];
  for (const node of orderNodes(ends, rates, leaving)) {
    const links = (leaving.get(node) ?? []).filter((l) => (rates.get(l) as number) > 0 && places.has(ends.head[l]));
    if (links.length === 0) continue;
    const total = links.reduce((sum, l) => sum + (rates.get(l) as number), 0);
    const ideal = links.map((l) => (rates.get(l) as number) / total);
    const next = links.map((l) => places.get(ends.head[l]) as number);
    places.set(
      node,
      routers.push({ links, next, ideal, shares: ideal, weights: [], own: sent.get(node) ?? 0, traffic: 0 }) - 1,
    );
  }
  return routers;
}

/** Forwards all the traffic by the present shares, and adds it to the loads. */
export function forward(routers: Router[], loads?: Float64Array): void {
  for (const router of routers) router.traffic = router.own;
  for (let i = routers.length - 1; i >= 0; i--) {
    const { links, next, shares, traffic } = routers[i];
    for (let a = 0; a < links.length; a++) {
      if (loads) loads[links[a]] += traffic * shares[a];
      if (next[a] >= 0) routers[next[a]].traffic += traffic * shares[a];
    }
  }
}

/** Calls `visit` with each link's share of the traffic that router i sends over its link a. */
export function follow(routers: Router[], i: number, a: number, visit: (link: number, share: number) => void): void {
  const first = routers[i].next[a];
  const reaching = new Float64Array(first + 1);
  visit(routers[i].links[a], 1);
  reaching[first] = 1;
  for (let k = first; k >= 0; k--) {
    const { links, next, shares } = routers[k];
    for (let b = 0; reaching[k] > 0 && b < links.length; b++) {
      if (shares[b] === 0) continue;
      visit(links[b], reaching[k] * shares[b]);
      if (next[b] >= 0) reaching[next[b]] += reaching[k] * shares[b];
    }
  }
}
