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
}

/** The traffic to one destination, on each link that carries some. */
interface Flows {
  destination: NodeId;
  link: ArrayLike<number>;
  rate: ArrayLike<number>;
}

function flowsOf(solution: SolutionJSON): Flows[] {
  const parts = LazySolution.partsOf(solution);
  if (parts && parts.answer.shape.bushes > 0) {
    const { bushEnd, firstArc, arcLink, arcFlow } = parts.answer;
    return Array.from(bushEnd, (end, k) => ({
      destination: parts.problem.names.ids[end],
      link: arcLink.subarray(firstArc[k], firstArc[k + 1]),
      rate: arcFlow.subarray(firstArc[k], firstArc[k + 1]),
    }));
  }
  const sums = new Map<string, { destination: NodeId; rates: Map<number, number> }>();
  for (const { destination, paths } of solution.sessions) {
    const sum = sums.get(String(destination)) ?? { destination, rates: new Map() };
    sums.set(String(destination), sum);
    for (const { links, rate } of paths) for (const l of links) sum.rates.set(l, (sum.rates.get(l) ?? 0) + rate);
  }
  return Array.from(sums.values(), ({ destination, rates }) => ({
    destination,
    link: [...rates.keys()],
    rate: [...rates.values()],
  }));
}

const keyOf = (id: NodeId): string => JSON.stringify(String(id));

/** The splits by node, and within a node by destination, both in the order of their names. */
export function* eachSplit(solution: SolutionJSON): Generator<Split> {
  const { links } = solution;
  const flows = flowsOf(solution).sort((a, b) => (keyOf(a.destination) < keyOf(b.destination) ? -1 : 1));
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
  const { items } = groupBy([...owner.keys()], rank, ranks.size);
  for (let first = 0, end = 0; first < items.length; first = end) {
    const { destination, link, rate } = flows[owner[items[first]]];
    while (end < items.length && owner[items[end]] === owner[items[first]] && rank[items[end]] === rank[items[first]])
      end++;
    const arcs = items.slice(first, end).map((item) => place[item]);
    const total = arcs.reduce((sum, a) => sum + rate[a], 0);
    for (const a of arcs) {
      const { from: node, to: next } = links[link[a]];
      yield { node, destination, link: link[a], next, rate: rate[a], share: rate[a] / total };
    }
  }
}

/** Each node's split ratios by destination. Forwarding by them gives the solution's link loads. */
export function splitRatios(solution: SolutionJSON): Split[] {
  return [...eachSplit(solution)];
}
