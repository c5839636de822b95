// The attributes that graph formats hang on nodes and edges, under the names that their common writers use.
import type { NetworkNode, NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import { Quantities, unitFactor } from "../quantity.js";
import { plainNumber, type Source } from "../source.js";
import type { DraftLink, Where } from "../types.js";

/** By name in lower case. */
export type Attributes = Map<string, unknown>;

const CAPACITY = ["capacity", "linkspeedraw", "bandwidth", "bw", "cap"];

function first(attributes: Attributes, names: string[]): unknown {
  return names
    .map((name) => attributes.get(name))
    .find((value) => value !== undefined && value !== null && value !== "");
}

const asText = (value: unknown): string | undefined =>
  typeof value === "string" || typeof value === "number" ? String(value) : undefined;

const asNumber = (value: unknown): number => plainNumber(asText(value)?.trim() ?? "");

export function draftNode(id: NodeId, attributes: Attributes, where: Where): NetworkNode & { where: Where } {
  const node: NetworkNode & { where: Where } = { id, where };
  const label = asText(first(attributes, ["label", "name"]));
  if (label !== undefined) node.label = label;
  if (/^(false|0)$/i.test(String(attributes.get("transit")))) node.transit = false;
  const position = attributes.get("pos");
  const [x, y] = Array.isArray(position)
    ? position.map(asNumber)
    : [
        ["longitude", "lon", "lng", "x"],
        ["latitude", "lat", "y"],
      ].map((names) => asNumber(first(attributes, names)));
  return Number.isFinite(x) && Number.isFinite(y) ? { ...node, x, y } : node;
}

export class EdgeReader {
  private readonly capacities: Quantities;

  constructor(private readonly source: Source) {
    this.capacities = new Quantities(source, "capacity");
  }

  read(from: NodeId, to: NodeId, directed: boolean, attributes: Attributes, where: Where): DraftLink {
    const [id, label] = [asText(attributes.get("id")), asText(first(attributes, ["label", "linklabel", "name"]))];
    return { from, to, directed, capacity: this.capacity(attributes, where), id, label, where };
  }

  private capacity(attributes: Attributes, where: Where): number | undefined {
    const value = first(attributes, CAPACITY);
    if (typeof value === "number") return value;
    if (typeof value === "string") return this.capacities.read(value.trim(), where);
    if (value !== undefined) this.source.fail(where, `capacity is ${show(value)}. Write it as a number.`);
    // The Topology Zoo gives the same figure a second way.
    const speed = asNumber(attributes.get("linkspeed")) * unitFactor(asText(attributes.get("linkspeedunits")) ?? "");
    return Number.isNaN(speed) ? undefined : speed;
  }
}
