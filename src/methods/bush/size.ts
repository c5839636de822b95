import { fail } from "../../errors.js";
import type { Network } from "../../kernel/network.js";

/** The most arcs that all bushes together may hold. With their nodes, this many take up to some 3 GB. */
export const MAX_ARCS = 30_000_000;

/** The most arcs that the bushes can hold together. A bush has no cycle, so of a link and its reverse it has one. */
export function countArcs({ net }: Network): number {
  const { nodes, links, tail, head } = net;
  const unpaired = new Map<number, number>();
  let most = 0;
  for (let l = 0; l < links; l++) {
    const key = tail[l] * nodes + head[l];
    const reverse = head[l] * nodes + tail[l];
    const waiting = unpaired.get(reverse) ?? 0;
    if (waiting > 0) unpaired.set(reverse, waiting - 1);
    else {
      unpaired.set(key, (unpaired.get(key) ?? 0) + 1);
      most++;
    }
  }
  return net.destinations * Math.max(most, nodes);
}

/** The most arcs of one bush. */
export function arcsOfBush(network: Network): number {
  const arcs = countArcs(network);
  if (arcs <= MAX_ARCS) return arcs / network.net.destinations;
  const reason = `bush-newton would hold up to ${arcs} arcs, about one for each destination and pair of linked nodes`;
  fail("too-large", "problem", `${reason}; the limit is ${MAX_ARCS}. Use path-newton.`);
}
