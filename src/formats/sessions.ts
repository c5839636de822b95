// From a file's demands to a problem's sessions.
import { FairflowError } from "../errors.js";
import * as check from "../problem/checks.js";
import type { NodeId, Session } from "../problem/types.js";
import { show, suggestion } from "../text.js";
import { folded, type Network, nodeIds } from "./network.js";
import type { Source } from "./source.js";
import type { Draft, ReadOptions, Where } from "./types.js";

export function allPairs(source: Source, network: Network): Session[] {
  const ids = [...nodeIds(network).values()];
  const count = ids.length * (ids.length - 1);
  if (count > check.MAX_ITEMS) {
    throw new FairflowError(
      "too-large",
      source.name,
      `all pairs of ${ids.length} nodes are ${count} sessions; the limit is ${check.MAX_ITEMS}.`,
    );
  }
  return ids.flatMap((from) => ids.filter((to) => to !== from).map((destination) => ({ source: from, destination })));
}

/** Finds the node that a demand names: by id, else by label, else by either without regard to case. */
function nodeFinder(source: Source, network: Network, byPosition: boolean): (name: NodeId, where: Where) => NodeId {
  const ids = nodeIds(network);
  const inOrder = [...ids.values()];
  const labels = (network.nodes ?? []).flatMap(({ id, label }): [string, NodeId][] =>
    label === undefined ? [] : [[label, id]],
  );
  const index = (entries: [string, NodeId][]): Map<string, Set<NodeId>> => {
    const map = new Map<string, Set<NodeId>>();
    for (const [name, id] of entries) map.set(name, (map.get(name) ?? new Set<NodeId>()).add(id));
    return map;
  };
  const byLabel = index(labels);
  // Built on the first name that needs it. Most files have none.
  let byFolded: Map<string, Set<NodeId>> | undefined;
  const findFolded = (text: string): Set<NodeId> | undefined => {
    byFolded ??= index([...ids, ...labels].map(([name, id]) => [folded(name), id]));
    return byFolded.get(folded(text));
  };
  return (name, where) => {
    if (byPosition)
      return (
        inOrder[name as number] ??
        source.fail(
          where,
          `node ${name} is past the network's ${inOrder.length} nodes. Check that the two files belong together.`,
        )
      );
    const text = String(name);
    const id = ids.get(text);
    if (id !== undefined) {
      if (byLabel.get(text)?.has(id) === false)
        source.tally("read as ids # that are also another node's label.", "name");
      return id;
    }
    const [only, ...others] = byLabel.get(text) ?? findFolded(text) ?? [];
    if (only === undefined) {
      source.fail(
        where,
        `the network has no node ${show(name)}.${suggestion(text, [...ids.keys(), ...byLabel.keys()]) || " Check that the two files belong together."}`,
      );
    }
    if (others.length > 0)
      source.fail(
        where,
        `${show(name)} could be node ${show(only)} or ${show(others[0])}. Write the id of the one that you mean.`,
      );
    source.tally(
      byLabel.has(text) ? "matched # to nodes by label." : "matched # to nodes without regard to case.",
      "name",
    );
    return only;
  };
}

export function buildSessions(
  source: Source,
  draft: Draft,
  network: Network,
  { demands: use = "cap" }: ReadOptions,
): Session[] {
  const find = nodeFinder(source, network, draft.byPosition ?? false);
  const sessions: Session[] = [];
  for (const demand of draft.demands ?? []) {
    const { value, id, label, alpha, where } = demand;
    if (value === 0) {
      source.tally("left out #.", "zero demand");
      continue;
    }
    const session: Session = { source: find(demand.source, where), destination: find(demand.destination, where) };
    if (value !== undefined && !check.isWeight(value)) source.fail(where, `demand ${value} must be ${check.CAPACITY}.`);
    if (session.source === session.destination) {
      source.tally("left out # from a node to itself.", "demand");
      continue;
    }
    const { weight = use === "cap" ? undefined : value, maxRate = use === "weight" ? undefined : value } = demand;
    if (value !== undefined && weight !== value && maxRate !== value)
      source.tally("ignored the demand of # with a weight or limit of its own.", "row");
    if (weight !== undefined)
      session.weight = check.isWeight(weight)
        ? weight
        : source.fail(where, `weight ${weight} must be ${check.WEIGHT}.`);
    if (maxRate !== undefined)
      session.maxRate = check.isMaxRate(maxRate)
        ? maxRate
        : source.fail(where, `maxRate ${maxRate} must be ${check.MAX_RATE}.`);
    if (alpha !== undefined)
      session.alpha = check.isAlpha(alpha) ? alpha : source.fail(where, `alpha ${alpha} must be ${check.ALPHA}.`);
    if (id !== undefined) session.id = id;
    if (label !== undefined) session.label = label;
    sessions.push(session);
  }
  return sessions;
}
