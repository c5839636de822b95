// From a file's nodes and links to a problem's.
import { CAPACITY, isCapacity } from "../problem/checks.js";
import type { Link, NetworkNode, NodeId, Problem } from "../problem/types.js";
import { counted, show, suggestion } from "../text.js";
import { folded, isNumeric, wholeName } from "./names.js";
import { WITHOUT_LIMIT } from "./quantity.js";
import type { Source } from "./source.js";
import type { Draft, DraftLink, ReadOptions, Where } from "./types.js";

export type Network = Pick<Problem, "nodes" | "links">;

/** Where all names are numbers, 2 and 2.0 are one node, unless the list of nodes has both. */
function joinWholeNames(source: Source, { nodes, links = [] }: Draft): void {
  const isFloat = (name: NodeId): boolean => typeof name === "string" && wholeName(name) !== name;
  if (!links.some(({ from, to }) => isFloat(from) || isFloat(to)) && !nodes?.some(({ id }) => isFloat(id))) return;
  const names = [...links.flatMap(({ from, to }) => [from, to]), ...(nodes ?? []).map(({ id }) => id)];
  const spellings = new Map((nodes ?? []).map(({ id }) => [wholeName(String(id)), id]));
  if (!names.every(isNumeric) || spellings.size < (nodes?.length ?? 0)) return;
  const plain = (name: NodeId): NodeId => spellings.get(wholeName(String(name))) ?? wholeName(String(name));
  for (const link of links) [link.from, link.to] = [plain(link.from), plain(link.to)];
  source.note("took names such as 2.0 for the whole numbers that they are.");
}

function listNodes(source: Source, draft: Draft): { nodes?: NetworkNode[]; listed: Map<string, Where> } {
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
  return { nodes, listed };
}

/** How many of the directed links have their reverse listed too. */
export function countBothWays(links: DraftLink[]): number {
  const heads = new Map<NodeId, Set<NodeId>>();
  for (const { from, to } of links) if (!heads.get(from)?.add(to)) heads.set(from, new Set([to]));
  return links.filter(({ from, to, directed }) => directed && from !== to && heads.get(to)?.has(from)).length;
}

/** `nodeSource` is the file that lists the nodes. */
export function buildNetwork(source: Source, draft: Draft, options: ReadOptions, nodeSource = source): Network {
  const drafts: DraftLink[] =
    draft.problem?.links.map((link, l) => ({ ...(link as DraftLink), directed: true, where: `links[${l}]` })) ??
    draft.links ??
    [];
  if (drafts.length === 0 && !draft.problem)
    source.fail(undefined, "has no links. Check that it is a network, and whole.");
  joinWholeNames(source, draft);
  const { nodes, listed } = listNodes(nodeSource, draft);
  const missing = drafts.filter(({ capacity }) => capacity === undefined);
  if (missing.length > 0 && options.defaultCapacity === undefined) {
    const count = `${missing.length} of ${counted(drafts.length, "link")}`;
    source.fail(
      missing[0].where,
      `no capacity is given for ${count}, the first of them here. Add them, or set one for all with --default-capacity C.`,
    );
  }
  source.tally(`gave the default capacity ${options.defaultCapacity} to #.`, "link", missing.length);
  const doubled = options.undirected ? countBothWays(drafts) : 0;
  if (doubled > 0)
    source.warn(
      `lists ${counted(doubled, "link")} in both directions already, so --undirected doubles their capacity.`,
    );

  const links: Link[] = [];
  const checkListed = (end: NodeId, where: Where): void => {
    if (listed.has(String(end))) return;
    source.fail(
      where,
      `node ${show(end)} is not in the list of nodes.${suggestion(String(end), listed.keys()) || " Add it there."}`,
    );
  };
  for (const { from, to, capacity = options.defaultCapacity, directed, cost, risks, id, label, where } of drafts) {
    if (nodes) checkListed(from, where);
    if (nodes) checkListed(to, where);
    if (!isCapacity(capacity))
      source.fail(where, `capacity ${capacity} ${capacity === Infinity ? WITHOUT_LIMIT : `must be ${CAPACITY}.`}`);
    const link: Link = { from, to, capacity };
    if (cost !== undefined) link.cost = cost;
    if (risks !== undefined) link.risks = risks;
    if (id !== undefined) link.id = id;
    if (label !== undefined) link.label = label;
    links.push(link);
    if (String(from) === String(to)) source.tally("has #, which can carry nothing.", "self loop");
    if (!directed || options.undirected) links.push({ ...link, from: to, to: from });
  }
  source.tally(
    "made two directed links, each with the whole capacity, of each of #.",
    "undirected link",
    links.length - drafts.length,
  );
  if (!nodes && !draft.problem) warnOfLookalikes(source, nodeIds({ links }));
  const listedNodes = nodes ?? draft.problem?.nodes;
  return listedNodes ? { nodes: listedNodes, links } : { links };
}

/** Every node: those listed, then those that only links name. */
export function nodeIds({ nodes = [], links }: Network): NodeId[] {
  const ids = new Map<string, NodeId>();
  const add = (id: NodeId): unknown => ids.has(String(id)) || ids.set(String(id), id);
  for (const { id } of nodes) add(id);
  for (const { from, to } of links) {
    add(from);
    add(to);
  }
  return [...ids.values()];
}

function warnOfLookalikes(source: Source, ids: NodeId[]): void {
  const first = new Map<string, NodeId>();
  const alike: string[] = [];
  for (const id of ids) {
    const key = folded(String(id));
    if (first.has(key)) alike.push(`${show(first.get(key))} and ${show(id)}`);
    else first.set(key, id);
  }
  if (alike.length > 0)
    source.warn(
      `kept apart ${counted(alike.length, "pair")} of nodes that differ only in case or spacing, such as ${alike[0]}.`,
    );
}
