// Capacity planning as one linear program: a routing for each failure, and a column for each circuit's addition.
import type { Problem } from "fairflow";
import { addDemands, addFlows, minimum, Program, type Result, type Tuning, unitOf } from "./highs.js";

/** Each live link, with the first reverse link that has no partner yet. */
export function circuitsOf({ links }: Problem): number[][] {
  const circuits: number[][] = [];
  for (const [l, { from, to, capacity }] of links.entries()) {
    if (capacity === 0 || String(from) === String(to)) continue;
    const isReverse = ([k, partner]: number[]): boolean =>
      partner === undefined && String(links[k].from) === String(to) && String(links[k].to) === String(from);
    if (!circuits.find(isReverse)?.push(l)) circuits.push([l]);
  }
  return circuits;
}

/** The problem with those links down, and without the sessions that then have no path. */
function failed({ nodes = [], links, sessions }: Problem, down: number[]): Problem {
  const live = links.filter(({ capacity }, l) => capacity > 0 && !down.includes(l));
  const closed = new Set(nodes.filter(({ transit }) => transit === false).map(({ id }) => String(id)));
  const reached = new Map<string, Set<string>>();
  for (const start of new Set(sessions.map(({ source }) => String(source)))) {
    const seen = new Set([start]);
    for (const node of seen)
      for (const { from, to } of node === start || !closed.has(node) ? live : [])
        if (String(from) === node) seen.add(String(to));
    reached.set(start, seen);
  }
  return {
    nodes,
    links: links.map((link, l) => (down.includes(l) ? { ...link, capacity: 0 } : link)),
    sessions: sessions.filter(({ source, destination }) => reached.get(String(source))?.has(String(destination))),
  };
}

/** The least cost of additions with which the demands fit, intact and after each failure: by default, of a circuit. */
export function cheapestPlan(problem: Problem, tuning: Tuning, failures = circuitsOf(problem)): Result<number> {
  const [program, unit] = [new Program(), unitOf(problem)];
  const rows = [[], ...failures].map((down) => {
    const left = failed(problem, down);
    const flows = addFlows(program, left, { unit });
    addDemands(program, flows, left, unit);
    return flows.capacityRows;
  });
  for (const links of circuitsOf(problem)) {
    const costs = links.flatMap((l) => problem.links[l].upgradeCost ?? []);
    program.addColumn(
      costs.length > 0 ? Math.max(...costs) : 1,
      0,
      Infinity,
      rows.flatMap((own) => links.map((l): [number | undefined, number] => [own[l], -1])),
    );
  }
  return minimum(program, tuning, unit);
}
