// What a link may have beside its capacity.
import { counted, show } from "../../text.js";
import type { Source } from "../text/source.js";
import type { DraftLink, ReadOptions } from "../types.js";
import { type NumberStyle, readMeasure } from "./quantity.js";
import { factorsIn } from "./units.js";

/** A value for each link, from a column or an attribute of that name. */
export interface Values {
  name: string;
  values: unknown[];
  style?: NumberStyle;
}

/** `--column cost=none` leaves every cost at 1. */
export const NONE = "none";

const isBlank = (value: unknown): boolean => value === undefined || value === null || value === "";

/**
 * The values as numbers, 0 or more, and all in one unit such as ms or €. If one is not, that is an error where the
 * field is required or named. Otherwise it is a warning, and no link gets the field.
 */
function readPrices(
  source: Source,
  links: DraftLink[],
  { name, values, style = { pointIsSafe: true } }: Values,
  field: "cost" | "upgradeCost",
  { required, column }: ReadOptions,
): number[] | undefined {
  let unit: string | undefined;
  const prices = values.map((value) => {
    if (typeof value === "number") return value;
    const text = String(value)
      .trim()
      .replace(/^(\p{Sc})\s*(.*)/u, "$2$1");
    const [price, own] = /^\d+$/.test(text) ? [Number(text), ""] : readMeasure(text, style);
    // Spreadsheets often write a zero without its unit.
    if (price === 0 && own === "") return 0;
    if (!Number.isNaN(price)) unit ??= own;
    return own === unit && /^[\p{L}\p{Sc}]*$/u.test(own) ? price : Number.NaN;
  });
  const bad = prices.findIndex((price) => !(price === 0 || (price >= 1e-30 && price <= 1e30)));
  if (bad < 0) return prices;
  const fault = `${show(name)} is ${isBlank(values[bad]) ? "missing" : show(values[bad])}`;
  if (required?.includes(field) || column?.[field] !== undefined)
    source.fail(links[bad].where, `${fault}. A cost is a number, 0 or more, in the unit of the others.`);
  const noun = field === "cost" ? "cost" : "upgrade cost";
  source.warn(`left every ${noun} at 1, since ${fault} at ${source.place(links[bad].where)}.`);
  return undefined;
}

export function takeCosts(source: Source, links: DraftLink[], given: Values, options: ReadOptions): void {
  // An empty column gives no costs at all, as if it were not there.
  if (given.values.every(isBlank) && options.column?.cost === undefined && !options.required?.includes("cost")) return;
  const costs = options.column?.cost !== NONE && readPrices(source, links, given, "cost", options);
  if (!costs) return;
  for (const [l, link] of links.entries()) link.cost = costs[l];
  const [, unit] = readMeasure(String(given.values.find((value) => /\p{L}$/u.test(String(value))) ?? ""), {
    pointIsSafe: true,
  });
  source.costs = { name: given.name, unit };
  source.note(`took each link's cost from ${show(given.name)}.`);
}

/** A price is for the unit that its name states, or else for that in which the capacities are `written`, if they have one. */
export function takeUpgradeCosts(
  source: Source,
  links: DraftLink[],
  given: Values,
  options: ReadOptions,
  written: number | undefined,
): void {
  if (given.values.every(isBlank) && options.column?.upgradeCost === undefined) return;
  const prices = readPrices(source, links, given, "upgradeCost", options);
  if (!prices) return;
  const [factor = written ?? 1] = written === undefined ? [] : factorsIn(given.name.replaceAll("_", " "));
  for (const [l, link] of links.entries()) link.upgradeCost = prices[l] / factor;
  source.note(
    `took each link's upgrade cost from ${show(given.name)}${factor > 1 ? `, as the price of ${counted(factor, "bit")} a second` : ""}.`,
  );
}

/** The names in a list, or in a text such as "duct 4; bridge" or "12 17". */
export function readRisks(value: unknown): string[] | undefined {
  if (value === undefined || value === null || value === "") return undefined;
  const text = Array.isArray(value) ? value.flat(8).join(";") : String(value).replace(/^\[|\]$|'/g, "");
  const risks = text
    .split(/^[\d\s]*$/.test(text) ? /\s+/ : /[;,|]/)
    .map((risk) => risk.trim())
    .filter((risk) => !/^(|-|none|nan|n\/a)$/i.test(risk));
  return risks.length > 0 ? [...new Set(risks)] : undefined;
}
