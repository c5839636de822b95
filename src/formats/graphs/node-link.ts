// NetworkX's node-link JSON, D3's and Cytoscape's.
import { isId, isRecord } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import { type Attributes, draftNode, EdgeReader } from "../fields/attributes.js";
import { meaningOf } from "../fields/headings.js";
import { Quantities } from "../fields/quantity.js";
import { statedFactor } from "../fields/units.js";
import type { Source } from "../text/source.js";
import type { Draft, DraftDemand, ReadOptions } from "../types.js";
import { parseJson } from "./json.js";

type Records = [Attributes, where: string][];

/** Python writes NaN and Infinity into its JSON. */
export function parsePythonJson(source: Source): unknown {
  if (/[:,[]\s*(NaN|-?Infinity)/.test(source.text) && !/"sessions"\s*:/.test(source.text)) {
    source.text = source.text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|Infinity/g, (token) =>
      token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token,
    );
  }
  return fromCytoscape(parseJson(source));
}

/** Cytoscape keeps each node's and edge's attributes under `data`, in two lists or in one. Any other JSON stays as it is. */
function fromCytoscape(json: unknown): unknown {
  const { elements = json, directed } = isRecord(json) ? json : { directed: undefined };
  const items = Array.isArray(elements)
    ? elements
    : isRecord(elements)
      ? [elements.nodes ?? [], elements.edges ?? []].flat()
      : [];
  if (items.length === 0 || !items.every((item) => isRecord(item?.data))) return json;
  const all = items.map(({ data, position }) => ({ ...position, ...data }));
  const edges = all.filter((item) => "source" in item);
  return { directed, edges, ...(edges.length < all.length && { nodes: all.filter((item) => !("source" in item)) }) };
}

export function isNodeLink(json: unknown): boolean {
  if (!isRecord(json) || "sessions" in json) return false;
  const [link] = Array.isArray(json.links) ? json.links : [];
  return "edges" in json || "directed" in json || (isRecord(link) && "source" in link);
}

const lowered = (item: object): Attributes =>
  new Map(Object.entries(item).map(([name, value]) => [name.toLowerCase(), value]));

function recordsOf(source: Source, list: unknown, key: string): Records {
  if (!Array.isArray(list)) source.fail(key, `must be a list, but is ${show(list)}.`);
  return list.map((item, i) => {
    if (!isRecord(item)) source.fail(`${key}[${i}]`, `must be an object, but is ${show(item)}.`);
    return [lowered(item), `${key}[${i}]`];
  });
}

function idOf(source: Source, id: unknown, where: string): NodeId {
  if (isId(id)) return id;
  // NetworkX also has tuples and floats for nodes, as in its grid graphs.
  if (Array.isArray(id) || typeof id === "number") return JSON.stringify(id);
  source.fail(where, `must be a string or a number, but is ${show(id)}.`);
}

/** Whether the links' ends are places in the list of nodes, as in NetworkX 1 and D3, and not ids. */
function isByPosition(source: Source, json: Record<string, unknown>, ids: NodeId[], links: Records): boolean {
  const ends = links.flatMap(([link]) => [link.get("source"), link.get("target")]);
  const arePlaces = "links" in json && ends.every((end) => Number.isInteger(end) && ids[end as number] !== undefined);
  if (!arePlaces || ids.every((id, i) => String(id) === String(i))) return false;
  const places = new Map(ids.map((id, i) => [String(id), i]));
  // Only NetworkX 1 wrote the graph's attributes as a list.
  if (Array.isArray(json.graph) || !ends.every((end) => places.has(String(end)))) {
    source.note("gives the links' ends as places in the list of nodes.");
    return true;
  }
  // NetworkX lists the links in the order of their sources.
  const isSorted = (values: number[]): boolean => values.every((value, i) => i === 0 || value >= values[i - 1]);
  const sources = ends.filter((_, i) => i % 2 === 0) as number[];
  if (isSorted(sources) && !isSorted(sources.map((end) => places.get(String(end)) as number))) {
    source.warn(
      "the links' ends were read as ids, but fit as places in the list of nodes too, as NetworkX 1 wrote them. If so, save the graph with a later release.",
    );
  }
  return false;
}

export function readNodeLink(source: Source, json: unknown, options: ReadOptions): Draft {
  if (!isRecord(json))
    source.fail(undefined, `holds ${show(json)}, but node-link JSON is an object with nodes and links.`);
  const { directed = false } = json;
  if (typeof directed !== "boolean") source.fail("directed", `must be true or false, but is ${show(directed)}.`);
  if (json.directed === undefined) source.note('does not say "directed", and was read as undirected.');
  if ("edges" in json && "links" in json) source.fail(undefined, 'has both "links" and "edges". Keep one of them.');
  if ("adjacency" in json) source.fail(undefined, "is NetworkX's adjacency JSON. Save the graph with node_link_data.");
  const key = "edges" in json ? "edges" : "links";
  const links = recordsOf(source, json[key], key);
  const nodes =
    json.nodes === undefined
      ? undefined
      : recordsOf(source, json.nodes, "nodes").map(([node, where]) =>
          draftNode(idOf(source, node.get("id") ?? node.get("name"), `${where}.id`), node, where),
        );
  const ids = (nodes ?? []).map(({ id }) => id);
  const byPosition = isByPosition(source, json, ids, links);
  const edges = new EdgeReader(source, options);
  for (const [link, where] of links) {
    const [from, to] = ["source", "target"].map((end) =>
      byPosition ? ids[link.get(end) as number] : idOf(source, link.get(end), `${where}.${end}`),
    );
    edges.add(from, to, directed, link, where);
  }
  const graph = lowered(isRecord(json.graph) ? json.graph : {});
  const network = { nodes, ...edges.finish(graph) };
  const [demands, place] =
    json.demands === undefined ? [graph.get("demands"), "graph.demands"] : [json.demands, "demands"];
  const quantities = new Quantities(source, "demand", {
    pointIsSafe: true,
    factor: statedFactor(String(graph.get("unit") ?? graph.get("units") ?? "")),
  });
  const amount = (value: unknown, where: string): number =>
    typeof value === "number" || typeof value === "string"
      ? quantities.read(typeof value === "number" ? value.toExponential() : value, where)
      : source.fail(where, `must be a number, but is ${show(value)}.`);
  const listed = Array.isArray(demands)
    ? readDemandList(source, recordsOf(source, demands, place), amount)
    : readDemandTable(source, demands, place, amount);
  return { ...network, demands: listed, hasDemandUnit: quantities.hasUnit, isById: !Array.isArray(demands) };
}

type Amount = (value: unknown, where: string) => number;

function readDemandList(source: Source, records: Records, amount: Amount): DraftDemand[] {
  return records.map(([record, where]) => {
    const field = (role: string, name: string): unknown =>
      [...record].find(([key]) => meaningOf(key)?.role === role)?.[1] ??
      source.fail(where, `has no ${show(name)}. A demand is { "source", "target", "demand" }.`);
    return {
      source: idOf(source, field("from", "source"), where),
      destination: idOf(source, field("to", "target"), where),
      value: amount(field("demand", "demand"), where),
      where,
    };
  });
}

/** TopoHub's `graph.demands[source][target]`. */
function readDemandTable(source: Source, table: unknown, place: string, amount: Amount): DraftDemand[] {
  const entriesOf = (value: unknown, where: string): [string, unknown][] =>
    isRecord(value)
      ? Object.entries(value)
      : source.fail(where, `must be an object keyed by node, but is ${show(value)}.`);
  return entriesOf(table ?? {}, place).flatMap(([from, row]) => {
    const rowPlace = `${place}[${show(from)}]`;
    return entriesOf(row, rowPlace).map(([destination, value]) => {
      const where = `${rowPlace}[${show(destination)}]`;
      return { source: from, destination, value: amount(value, where), where };
    });
  });
}
