// What a network delivers if its sources send their rates, its nodes forward by their splits, and full links drop evenly.
import type { NodeId, Problem } from "fairflow";
import type { NetworkSplit } from "fairflow/agents";

/** A packet is dropped after so many hops. */
const TIME_TO_LIVE = 64;

export interface Delivery {
  /** By session: the rate that arrives. */
  rates: number[];
  /** By link: the traffic that is offered to it. */
  loads: Float64Array;
  /** Whether any traffic is still under way after as many hops as there are nodes. */
  hasLoop: boolean;
}

export function deliver({ links, sessions }: Problem, rates: ArrayLike<number>, splits: NetworkSplit[]): Delivery {
  const numbers = new Map<string, number>();
  for (const id of [
    ...links.flatMap(({ from, to }) => [from, to]),
    ...sessions.flatMap((s) => [s.source, s.destination]),
  ])
    if (!numbers.has(String(id))) numbers.set(String(id), numbers.size);
  const nodes = numbers.size;
  const place = (node: NodeId, destination: NodeId): number =>
    (numbers.get(String(destination)) as number) * nodes + (numbers.get(String(node)) as number);
  const tails = Int32Array.from(splits, ({ node, destination }) => place(node, destination));
  const heads = Int32Array.from(splits, ({ link, destination }) => place(links[link].to, destination));
  const sources = sessions.map(({ source, destination }) => place(source, destination));

  const loads = new Float64Array(links.length);
  let traffic = new Float64Array(nodes * nodes);
  let hasLoop = false;
  for (const [f, source] of sources.entries()) traffic[source] += rates[f];
  for (let hop = 0; hop < TIME_TO_LIVE; hop++) {
    const next = new Float64Array(traffic.length);
    for (let a = 0; a < splits.length; a++) {
      const sent = traffic[tails[a]] * splits[a].share;
      loads[splits[a].link] += sent;
      next[heads[a]] += sent;
      hasLoop ||= sent > 0 && hop >= Math.min(nodes, TIME_TO_LIVE - 1);
    }
    traffic = next;
  }

  const passing = splits.map(({ link, share }) => share * Math.min(1, links[link].capacity / loads[link] || 0));
  let arriving = new Float64Array(traffic.length);
  for (let hop = 0; hop <= TIME_TO_LIVE; hop++) {
    const next = new Float64Array(traffic.length);
    for (let a = 0; a < splits.length; a++) next[tails[a]] += passing[a] * arriving[heads[a]];
    for (let node = 0; node < nodes; node++) next[node * nodes + node] = 1;
    arriving = next;
  }
  return { rates: sources.map((source, f) => rates[f] * arriving[source]), loads, hasLoop };
}

/** The mean, by weight, of ln(best rate / delivered rate). Sessions that can have no rate are left out. */
export function shortfall({ sessions }: Problem, best: ArrayLike<number>, delivered: number[]): number {
  let lost = 0;
  let total = 0;
  for (const [f, { weight = 1 }] of sessions.entries()) {
    if (best[f] === 0) continue;
    lost += weight * Math.log(best[f] / delivered[f]);
    total += weight;
  }
  return total && lost / total;
}
