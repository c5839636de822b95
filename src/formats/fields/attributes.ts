// The attributes that graph formats hang on nodes and edges, under the names that their common writers use.
import type { NetworkNode, NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import { plainNumber, type Source } from "../text/source.js";
import type { ColumnRole, Draft, DraftLink, ReadOptions, Where } from "../types.js";
import { areListedBothWays, readWays } from "./direction.js";
import { warnIfInDoubt, warnOfUnit } from "./doubts.js";
import { NONE, readRisks, takeCosts, takeUpgradeCosts, type Values } from "./extras.js";
import { factorOfHeading, type Meaning, meaningOf, type Role } from "./headings.js";
import { Quantities } from "./quantity.js";
import { statedFactor, unitFactor } from "./units.js";

/** By name in lower case. */
export type Attributes = Map<string, unknown>;

/** Of those that fit equally, these come in this order. Any other two are a doubt. */
const USUAL = ["capacity", "linkspeedraw", "bandwidth", "bw", "cap"];

const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || /^(|nan)$/i.test(typeof value === "string" ? value.trim() : "-");

function first(attributes: Attributes, names: string[]): unknown {
  return names.map((name) => attributes.get(name)).find((value) => !isBlank(value));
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

/** A drawing editor calls every edge directed, and shows its direction by the heads at its ends. */
export function setArrows(attributes: Attributes, atSource: unknown = "none", atTarget: unknown = "none"): void {
  const [back, forth] = [atSource, atTarget].map((head) => head !== "none");
  attributes.set("arrows", back === forth ? "both" : forth ? "forward" : "reverse");
}

/** Gathers a graph's edges, and then chooses for all of them alike which attribute fills each role. */
export class EdgeReader {
  private readonly links: DraftLink[] = [];
  private readonly attributes: Attributes[] = [];
  private readonly meanings = new Map<string, Meaning | undefined>();

  private readonly used = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly options: ReadOptions,
  ) {}

  add(from: NodeId, to: NodeId, directed: boolean, attributes: Attributes, where: Where): void {
    const [id, label] = [asText(attributes.get("id")), asText(first(attributes, ["label", "linklabel", "name"]))];
    for (const name of attributes.keys()) if (!this.meanings.has(name)) this.meanings.set(name, meaningOf(name));
    this.links.push({ from, to, directed, capacity: undefined, id, label, where });
    this.attributes.push(attributes);
  }

  /** The links. `graph` holds the attributes of the whole, which may state a unit. */
  finish(graph: Attributes = new Map(), areUndirected = false): Required<Pick<Draft, "links" | "hasCapacityUnit">> {
    const { source, links, attributes } = this;
    for (const link of areUndirected ? links : []) link.directed = false;
    const factor = this.readCapacities(graph);
    const [cost = this.meanings.has("weight") && this.options.column?.capacity !== "weight" ? "weight" : undefined] =
      this.namesFor("cost");
    const [price] = this.namesFor("upgradeCost");
    const valuesOf = (name: string): Values => ({ name, values: attributes.map((own) => own.get(name)) });
    if (cost) takeCosts(source, links, valuesOf(cost), this.options);
    if (price) takeUpgradeCosts(source, links, valuesOf(price), this.options, factor);
    const risks = this.namesFor("risks");
    if (risks.length > 0) for (const [l, link] of links.entries()) link.risks = readRisks(first(attributes[l], risks));
    this.readDirections();
    for (const name of this.meanings.keys())
      if (!this.used.has(name)) warnIfInDoubt(source, "links", name, () => this.textsOf(name));
    return { links, hasCapacityUnit: factor !== undefined };
  }

  private textsOf(name: string): string[] {
    return this.attributes.map((own) => (isBlank(own.get(name)) ? "" : String(own.get(name)).trim()));
  }

  /** An edge's own attribute goes before what the graph says of all. */
  private readDirections(): void {
    const { source, links } = this;
    for (const [name, meaning] of this.meanings) {
      if (meaning?.role !== "directed" && meaning?.role !== "bidirectional" && meaning?.role !== "direction") continue;
      this.used.add(name);
      const ways = readWays(source, { ...meaning, name, texts: this.textsOf(name), whereOf: (l) => links[l].where });
      if (!ways) continue;
      const isListed = areListedBothWays(meaning, links, ways) && links.every(({ directed }) => directed);
      for (const [l, link] of links.entries()) {
        if (ways[l] === -1) [link.from, link.to] = [link.to, link.from];
        if (ways[l] !== undefined) link.directed = ways[l] !== 0 || isListed;
      }
      source.note(`took the edges' directions from ${show(name)}.`);
      return;
    }
  }

  /** The attributes that could fill a role, the surest first. */
  private namesFor(role: Role & ColumnRole): string[] {
    const asked = this.options.column?.[role]?.toLowerCase();
    if (role === "cost" && asked === NONE) return [];
    if (asked !== undefined && !this.meanings.has(asked)) {
      this.source.fail(
        undefined,
        `no edge has the attribute ${show(asked)} that --column names. They have ${[...this.meanings.keys()].slice(0, 20).map(show).join(", ")}.`,
      );
    }
    if (asked !== undefined) return [asked];
    const rank = (name: string): number => (this.meanings.get(name) as Meaning).rank + USUAL.indexOf(name) / 100;
    return [...this.meanings.keys()]
      .filter((name) => this.meanings.get(name)?.role === role)
      .sort((a, b) => rank(a) - rank(b));
  }

  private capacityNames(): string[] {
    const names = this.namesFor("capacity");
    if (this.options.column?.capacity !== undefined) return names;
    const usual = USUAL.filter((name) => names.includes(name));
    const [best, rival] = names.filter(
      (name) => !/speed/.test(name) || this.meanings.get(name)?.factor || name === "linkspeedraw",
    );
    if (best === undefined || usual.includes(best)) return usual;
    const { rank, isGuess } = this.meanings.get(best) as Meaning;
    if (rank === this.meanings.get(rival)?.rank)
      this.source.fail(
        undefined,
        `${show(best)} and ${show(rival)} could each be the capacity. Choose with --column capacity=NAME.`,
      );
    const remark = `took the capacities from ${show(best)}. Another attribute can be named with --column capacity=NAME.`;
    if (isGuess) this.source.warn(remark);
    else this.source.note(remark);
    return [best];
  }

  /** Returns the bits a second in their unit, if they have one. */
  private readCapacities(graph: Attributes): number | undefined {
    const { source } = this;
    const [names, units] = [this.capacityNames(), this.namesFor("unit")];
    const factors = names.map(factorOfHeading);
    const [lanes] = this.options.column?.lanes === undefined ? [] : this.namesFor("lanes");
    for (const name of [...names, ...units, lanes, "linkspeedunits"]) this.used.add(name);
    for (const name of names) warnOfUnit(source, name);
    const ofGraph = asText(first(graph, ["capacity_unit", "capacityunit", "bandwidth_unit", "unit", "units"]));
    const quantities = new Quantities(source, "capacity");
    let isRaw = false;
    for (const [l, link] of this.links.entries()) {
      const own = this.attributes[l];
      const i = names.findIndex((name) => !isBlank(own.get(name)));
      const value = own.get(names[i]);
      const unit = asText(first(own, units)) ?? ofGraph;
      const factor = (unit === undefined ? undefined : statedFactor(unit)) ?? factors[i];
      if (typeof value === "number" && !(factor && Number.isFinite(value))) link.capacity = value;
      else if (typeof value === "number") link.capacity = quantities.read(value.toExponential(), link.where, factor);
      else if (typeof value === "string") link.capacity = quantities.read(value.trim(), link.where, factor);
      else if (i >= 0) source.fail(link.where, `capacity is ${show(value)}. Write it as a number.`);
      // The Topology Zoo gives its figure in bit/s, and a second way.
      else
        link.capacity =
          asNumber(own.get("linkspeed")) * unitFactor(asText(own.get("linkspeedunits")) ?? "") || undefined;
      if (lanes && link.capacity && !isBlank(own.get(lanes)))
        link.capacity *= source.number(String(own.get(lanes)), link.where, lanes);
      isRaw ||= names[i] === "linkspeedraw" || (i < 0 && link.capacity !== undefined);
    }
    return quantities.firstFactor ?? (isRaw ? 1 : undefined);
  }
}
