// From a file's nodes and links to a problem's.
import { CAPACITY, isCapacity } from "../problem/checks.js";
import type { Link, NetworkNode, NodeId, Problem } from "../problem/types.js";
import { counted, show, suggestion } from "../text.js";
import type { Source } from "./source.js";
import type { Draft, ReadOptions, Where } from "./types.js";

export type Network = Omit<Problem, "sessions">;

export function buildNetwork(source: Source, draft: Draft, options: ReadOptions): Network {
  const drafts =
    draft.problem?.links.map((link, l) => ({ ...link, directed: true, where: `links[${l}]` })) ?? draft.links ?? [];
  if (drafts.length === 0 && !draft.problem)
    source.fail(undefined, "has no links. Check that it is a network, and whole.");
  const listed = new Map<string, Where>();
  const nodes = draft.nodes?.map(({ where, ...node }): NetworkNode => {
    const earlier = listed.get(String(node.id));
    if (earlier !== undefined)
      source.fail(
        where,
        `node ${show(node.id)} is already listed (${source.place(earlier)}). Give each node its own id.`,
      );
    listed.set(String(node.id), where);
    return node;
  });

  const missing = drafts.filter(({ capacity }) => capacity === undefined);
  if (missing.length > 0 && options.defaultCapacity === undefined) {
    const count = `${missing.length} of ${counted(drafts.length, "link")}`;
    source.fail(
      missing[0].where,
      `no capacity is given for ${count}, the first of them here. Add them, or set one for all with --default-capacity C.`,
    );
  }
  source.tally(`gave the default capacity ${options.defaultCapacity} to #.`, "link", missing.length);

  const links: Link[] = [];
  for (const { from, to, capacity = options.defaultCapacity, directed, id, label, where } of drafts) {
    for (const end of nodes ? [from, to] : []) {
      if (!listed.has(String(end)))
        source.fail(
          where,
          `node ${show(end)} is not in the list of nodes.${suggestion(String(end), listed.keys()) || " Add it there."}`,
        );
    }
    if (!isCapacity(capacity)) source.fail(where, `capacity ${capacity} must be ${CAPACITY}.`);
    const link: Link = { from, to, capacity };
    if (id !== undefined) link.id = id;
    if (label !== undefined) link.label = label;
    links.push(link);
    if (String(from) === String(to)) source.tally("has #, which can carry nothing.", "self loop");
    if (directed && !options.undirected) continue;
    links.push({ ...link, from: to, to: from });
    source.tally("made two directed links, each with the whole capacity, of each of #.", "undirected link");
  }
  if (!nodes && !draft.problem) noteLookalikes(source, nodeIds({ links }));
  const listedNodes = nodes ?? draft.problem?.nodes;
  return listedNodes ? { nodes: listedNodes, links } : { links };
}

/** Every node, by its id as a string: those listed, then those that only links name. */
export function nodeIds({ nodes = [], links }: Network): Map<string, NodeId> {
  const ids = new Map<string, NodeId>(nodes.map(({ id }) => [String(id), id]));
  for (const { from, to } of links) {
    for (const id of [from, to]) if (!ids.has(String(id))) ids.set(String(id), id);
  }
  return ids;
}

/** A name without the differences that typing and saving bring: letter case, spacing, and how accents are encoded. */
export function folded(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

function noteLookalikes(source: Source, ids: Map<string, NodeId>): void {
  const first = new Map<string, string>();
  const alike: string[] = [];
  for (const id of ids.keys()) {
    const twin = first.get(folded(id));
    if (twin === undefined) first.set(folded(id), id);
    else alike.push(`${show(twin)} and ${show(id)}`);
  }
  if (alike.length > 0)
    source.note(
      `kept apart ${counted(alike.length, "pair")} of nodes that differ only in case or spacing, such as ${alike[0]}.`,
    );
}
