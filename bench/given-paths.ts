// Sessions with a few given paths, as operators install them.
import type { NodeId, Problem } from "fairflow";
import TinyQueue from "tinyqueue";

/** A link that a destination's earlier trees used is this many times as long in the next, for each of them. */
const DETERRENCE = 1.5;

/** Each node's next link on a shortest path to the destination. */
function treeTo(
  destination: NodeId,
  { links }: Problem,
  into: Map<NodeId, number[]>,
  lengths: number[],
): Map<NodeId, number> {
  const via = new Map<NodeId, number>();
  const queue = new TinyQueue([{ node: destination, link: -1, distance: 0 }], (a, b) => a.distance - b.distance);
  for (let next = queue.pop(); next; next = queue.pop()) {
    if (via.has(next.node)) continue;
    via.set(next.node, next.link);
    for (const link of into.get(next.node) ?? [])
      queue.push({ node: links[link].from, link, distance: next.distance + lengths[link] });
  }
  return via;
}

/** Gives each session up to `count` different paths: a shortest one, and others that shun the links used so far. */
export function withFewPaths(problem: Problem, count: number): Problem {
  const { links } = problem;
  const into = new Map<NodeId, number[]>();
  for (const [l, { to }] of links.entries()) into.set(to, [...(into.get(to) ?? []), l]);
  const treesOf = new Map<NodeId, Map<NodeId, number>[]>();
  for (const destination of new Set(problem.sessions.map((session) => session.destination))) {
    const lengths = links.map(() => 1);
    const trees = Array.from({ length: count }, () => {
      const tree = treeTo(destination, problem, into, lengths);
      for (const link of tree.values()) if (link >= 0) lengths[link] *= DETERRENCE;
      return tree;
    });
    treesOf.set(destination, trees);
  }
  const sessions = problem.sessions.map((session) => {
    const paths: number[][] = [];
    for (const tree of treesOf.get(session.destination) ?? []) {
      const path: number[] = [];
      for (let link = tree.get(session.source) ?? -1; link >= 0; link = tree.get(links[link].to) ?? -1) path.push(link);
      const isNew = paths.every((other) => other.length !== path.length || other.some((link, k) => link !== path[k]));
      if (path.length > 0 && isNew) paths.push(path.slice());
    }
    return { ...session, paths };
  });
  return { ...problem, sessions };
}
