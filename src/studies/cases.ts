// What can fail: one link with its reverse, one node, or one shared-risk group.
import { pairLinks } from "../analysis/circuits.js";
import { type Case, FAILURE_KINDS, type FailureKind } from "../analysis/findings.js";
import { circuitName, namer } from "../analysis/words.js";
import { badOption } from "../errors.js";
import { linkEnds, type NamedModel } from "../problem/model.js";
import { show } from "../text.js";

export function readKind(of: FailureKind = "links"): FailureKind {
  if (FAILURE_KINDS.includes(of)) return of;
  badOption("of", `must be one of ${FAILURE_KINDS.join(", ")}, but is ${show(of)}.`);
}

export function casesOf(named: NamedModel, of: FailureKind): Case[] {
  const { model, names } = named;
  const { tail, head, capacity } = model;
  const nameOf = namer(names.nodes);
  const groupBy = <Key>(keysOf: (link: number) => Key[]): [Key, number[]][] => {
    const groups = new Map<Key, number[]>();
    for (let l = 0; l < capacity.length; l++)
      for (const key of new Set(capacity[l] > 0 ? keysOf(l) : [])) if (!groups.get(key)?.push(l)) groups.set(key, [l]);
    return [...groups];
  };
  if (of === "risks") {
    const groups = groupBy((l) => names.linkRisks?.get(l) ?? []);
    if (groups.length === 0)
      badOption(
        "of",
        'no link is in a shared-risk group. Give the links "risks", or a column or attribute such as srlg.',
      );
    return groups.map(([name, links]) => ({ name, links, ...linkEnds(named, links[0]) }));
  }
  if (of === "nodes")
    return groupBy((l) => [names.ids[tail[l]], names.ids[head[l]]]).map(([id, links]) => ({
      name: nameOf(id),
      links,
      from: id,
      to: id,
    }));
  return pairLinks(tail, head, (l) => capacity[l] > 0).map((links) => ({
    name: circuitName(nameOf, linkEnds(named, links[0]), links),
    links,
    ...linkEnds(named, links[0]),
  }));
}
