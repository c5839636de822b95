// Split ratios: a solution as routers would hold it.
import { groupBy } from "../../problem/graph.js";
import type { NodeId } from "../../problem/types.js";
import { LazySolution } from "../../solver/solution.js";
import type { SolutionJSON } from "../../solver/types.js";

/** The share of the traffic for `destination` that `node` sends over one of its links. */
export interface Split {
  node: NodeId;
  destination: NodeId;
  /** The link's index, and the node that it leads to. */
  link: number;
  next: NodeId;
  rate: number;
  share: number;
  /** Where sessions have priorities: each class has splits of its own. */
  priority?: number;
  /** From `roundSplits`: the whole number that gives the share. */
  weight?: number;
}

/** The traffic of one class to one destination, on each link that carries some. */
export interface Flows {
  destination: NodeId;
  priority?: number;
  link: ArrayLike<number>;
  rate: ArrayLike<number>;
  /** Whole numbers, where the splits have been rounded. */
  weight?: ArrayLike<number>;
}

export function flowsOf(solution: SolutionJSON): Flows[] {
  const parts = LazySolution.partsOf(solution);
  if (parts && parts.answer.shape.bushes > 0) {
    const { bushEnd, firstArc, arcLink, arcFlow } = parts.answer;
    return Array.from(bushEnd, (end, k) => ({
      destination: parts.problem.names.ids[end],
      link: arcLink.subarray(firstArc[k], firstArc[k + 1]),
      rate: arcFlow.subarray(firstArc[k], firstArc[k + 1]),
    }));
  }
  const sums = new Map<string, { destination: NodeId; priority?: number; rates: Map<number, number> }>();
  for (const { destination, priority, paths } of solution.sessions) {
    const key = `${priority} ${destination}`;
    const sum = sums.get(key) ?? { destination, priority, rates: new Map() };
    sums.set(key, sum);
    for (const { links, rate } of paths) for (const l of links) sum.rates.set(l, (sum.rates.get(l) ?? 0) + rate);
  }
  return Array.from(sums.values(), ({ rates, ...whose }) => ({
    ...whose,
    link: [...rates.keys()],
    rate: [...rates.values()],
  }));
}

const keyOf = (id: NodeId): string => JSON.stringify(String(id));

function inOrder(a: Flows, b: Flows): number {
  const [own, other] = [keyOf(a.destination), keyOf(b.destination)];
  return own === other ? (b.priority ?? 0) - (a.priority ?? 0) : own < other ? -1 : 1;
}

/** The splits of these flows by node, and within a node by destination, both in the order of their names. */
export function* eachSplit(solution: SolutionJSON, given = flowsOf(solution)): Generator<Split> {
  const { links } = solution;
  const flows = given.toSorted(inOrder);
  const tails = links.map(({ from }) => keyOf(from));
  const ranks = new Map([...new Set(tails)].sort().map((key, rank) => [key, rank]));
  const tailRanks = tails.map((key) => ranks.get(key) as number);
  const [owner, place, rank]: number[][] = [[], [], []];
  for (const [k, { link }] of flows.entries()) {
    for (let a = 0; a < link.length; a++) {
      owner.push(k);
      place.push(a);
      rank.push(tailRanks[link[a]]);
    }
  }
  const { items } = groupBy(undefined, rank, ranks.size);
  for (let first = 0, end = 0; first < items.length; first = end) {
    const { destination, priority, link, rate, weight } = flows[owner[items[first]]];
    while (end < items.length && owner[items[end]] === owner[items[first]] && rank[items[end]] === rank[items[first]])
      end++;
    const arcs = items.slice(first, end).map((item) => place[item]);
    const total = arcs.reduce((sum, a) => sum + rate[a], 0);
    const parts = weight ? arcs.reduce((sum, a) => sum + weight[a], 0) : 0;
    for (const a of arcs) {
      const { from: node, to: next } = links[link[a]];
      yield {
        node,
        destination,
        link: link[a],
        next,
        rate: rate[a],
        share: weight ? weight[a] / parts : rate[a] / total,
        ...(priority !== undefined && { priority }),
        ...(weight && { weight: weight[a] }),
      };
    }
  }
}

/** Each node's split ratios by destination. Forwarding by them gives the solution's link loads. */
export function splitRatios(solution: SolutionJSON): Split[] {
  return [...eachSplit(solution)];
}
