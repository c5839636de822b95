// What a node would install now, in the user's names and units.
import type { NodeId } from "../../problem/types.js";
import type { Memory } from "./epoch.js";
import { indexOfIds, type OwnSession } from "./local.js";
import { isInRange } from "./sources.js";
import type { Subgraph } from "./subgraph.js";
import { type Forwarding, normalise } from "./survey.js";
import type { NodeState } from "./types.js";

const isAmount = (value: number): boolean => value >= 0 && value < Infinity;

/** A survey that heard a wrong number may end with values that are no amounts. */
export const isInstallable = ({ rates, shares, linkPrices }: Forwarding): boolean =>
  [rates, shares, linkPrices].every((values) => values.every(isAmount));

/** Whether all of a subgraph's unknowns are finite, with no negative flow, rate or link price. */
export function isSound({ arc, prices }: Subgraph): boolean {
  const outFlows = arc.flow.subarray(0, arc.links * arc.width);
  return prices.every(Number.isFinite) && [outFlows, arc.rate, arc.price].every((values) => values.every(isAmount));
}

/** Before the network settles, a node forwards in proportion to its net flows over the links that are still up. */
function presentForwarding(graph: Subgraph, isUp: (neighbour: NodeId) => boolean): Forwarding {
  const { links, commodities, width, flow, rate, price } = graph.arc;
  const shares = new Float64Array(links * width);
  for (const [l, { neighbour }] of graph.outLinks.entries()) {
    if (!isUp(neighbour)) continue;
    for (let k = 0; k < commodities; k++) shares[l * width + k] = graph.netFlow(flow, l, k);
  }
  return { graph, rates: rate, shares: normalise(graph, shares), linkPrices: price };
}

/** `heard` are the neighbours that the node hears, and `settled` the network's answer, if it has one. */
export function stateOf(
  { local, routes, newton }: Memory,
  heard: NodeId[],
  settled?: Forwarding,
): Omit<NodeState, "id" | "settled" | "epoch"> {
  const isHeard = indexOfIds(heard);
  const isUp = (neighbour: NodeId): boolean => isHeard.has(neighbour) && local.links.get(neighbour)?.capacity !== 0;
  const { graph, rates, shares, linkPrices } = settled ?? presentForwarding(newton.graph, isUp);
  const { width } = graph.arc;

  const splits: NodeState["splits"] = [];
  const forwarded = new Set<string>();
  for (const [k, destination] of graph.members.destinations.entries()) {
    for (const [l, { neighbour: next }] of graph.outLinks.entries()) {
      const share = shares[l * width + k];
      if (!(share > 0 && routes.to(destination))) continue;
      splits.push({ destination, next, share });
      forwarded.add(String(destination));
    }
  }
  // A destination that has no flows yet takes its widest route.
  for (const { destination, next } of settled ? [] : routes.all()) {
    if (next === undefined || !isUp(next) || forwarded.has(String(destination))) continue;
    splits.push({ destination, next, share: 1 });
    forwarded.add(String(destination));
  }

  function rateOf(session: OwnSession): NodeState["sessions"][number] {
    const { id, destination, maxRate } = session;
    if (!routes.to(destination)) return { id, destination, rate: 0, unreachable: true };
    if (!forwarded.has(String(destination)) || !isInRange(session, routes)) return { id, destination, rate: 0 };
    const f = graph.indexOf(session);
    return { id, destination, rate: Math.min(maxRate, (f !== undefined && rates[f]) || routes.guessRate(session)) };
  }

  const rows = indexOfIds(graph.outLinks.map(({ neighbour }) => neighbour));
  const links = [...local.links.values()].map(({ neighbour, capacity }) => {
    const l = rows.get(neighbour);
    return { neighbour, capacity, price: l !== undefined && isUp(neighbour) ? linkPrices[l] : 0 };
  });
  const sessions = [...local.sessions.values()].map(rateOf);
  return {
    gap: newton.schedule.gap,
    sessions,
    splits,
    links,
    neighbours: heard,
  };
}
