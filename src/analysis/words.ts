// Numbers and names as a person reads them, on a terminal, in the report and in the playground.
import type { NetworkNode, NodeId, Objective, ReadonlyProblem } from "../problem/types.js";

export type Unit = "bit/s" | undefined;

/** The first column is text, and the others are numbers. `more` rows were left out. */
export interface Table {
  headings: string[];
  rows: string[][];
  more: number;
}

/** A part of a page. Its sentences sum up its table, and its `alarms` belong in the verdict. */
export interface Section {
  sentences: string[];
  alarms: string[];
  table: Table;
  /** Which routing the table's figures assume. */
  key?: string;
}

const PREFIXES = ["", "k", "M", "G", "T", "P", "E"];

/** Whole digits are never rounded away. */
export function figure(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12))
    return value.toExponential(Math.min(digits, 8) - 1).replace(/\.?0+e/, "e");
  const shown = size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return (value || 0).toLocaleString("en-US", shown);
}

/** A rate or a capacity: "9.92 Gbit/s", or without a unit "1,250" and "100 G". */
export function amount(value: number, unit: Unit): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.floor(Math.log10(Math.abs(rounded)) / 3);
  if (!(power >= (unit ? 1 : 2) && power < PREFIXES.length))
    return unit && value !== 0 ? `${figure(value)} ${unit}` : figure(value, 4);
  return `${figure(rounded / 1000 ** power)} ${PREFIXES[power]}${unit ?? ""}`;
}

export function percent(share: number): string {
  return `${figure(100 * share, share < 0.01 ? 2 : 3)}%`;
}

/** A utilisation up to this fits. */
export const FITS = 1 + 1e-5;

/** One that does not fit never reads as 100%. */
export function usage(utilisation: number): string {
  const isJustOver = utilisation > FITS && utilisation < 1.005;
  return isJustOver ? `${100 + Number((100 * utilisation - 100).toPrecision(1))}%` : percent(utilisation);
}

export type Namer = (id: NodeId) => string;

/** A node's label, with its id if the label is not its alone. */
export function namer(nodes: readonly NetworkNode[] = []): Namer {
  const uses = new Map<string | undefined, number>();
  for (const { label } of nodes) uses.set(label, (uses.get(label) ?? 0) + 1);
  const names = new Map(
    nodes.map(({ id, label }) => [String(id), label && (uses.get(label) === 1 ? label : `${label} (${id})`)]),
  );
  return (id) => names.get(String(id)) || String(id);
}

export function linkName({ links, nodes }: ReadonlyProblem, l: number, nameOf = namer(nodes)): string {
  return `${nameOf(links[l].from)} → ${nameOf(links[l].to)}`;
}

/** What the objective's routing is called. */
export function routingOf(objective: Objective = "utility"): string {
  const aims = {
    utility: "greatest utility",
    "max-min": "max-min fairness",
    "least-utilisation": "least utilisation",
    "least-cost": "least cost",
  };
  return `routed for ${aims[objective]}`;
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export function circuitName(nameOf: Namer, { from, to }: { from: NodeId; to: NodeId }, links: number[]): string {
  return `${nameOf(from)} ${links.length > 1 ? "↔" : "→"} ${nameOf(to)}`;
}

export type Column<Item> = [heading: string, cellOf: (item: Item) => string];

/** A table of the first `most` items. A column that does not apply is `false` or absent. */
export function tableOf<Item>(items: Item[], most: number, given: (Column<Item> | false | undefined)[]): Table {
  const columns = given.filter((column) => Array.isArray(column));
  const rows = items.slice(0, most).map((item) => columns.map(([, cellOf]) => cellOf(item)));
  return { headings: columns.map(([heading]) => heading), rows, more: Math.max(0, items.length - most) };
}
