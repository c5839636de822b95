// What a link may have beside its capacity. A file is never refused for these.
import { show } from "../../text.js";
import type { Source } from "../text/source.js";
import type { DraftLink } from "../types.js";
import { type NumberStyle, readMeasure } from "./quantity.js";

/** Gives the links the costs in `values`, if every one is a number, 0 or more, and all are in one unit. Says which. */
export function takeCosts(
  source: Source,
  links: DraftLink[],
  values: unknown[],
  name: string,
  isAsked = false,
  style: NumberStyle = { pointIsSafe: true },
): void {
  let unit: string | undefined;
  const costs = values.map((value) => {
    if (typeof value === "number") return value;
    const [cost, own] = /^\d+$/.test(value as string) ? [Number(value), ""] : readMeasure(String(value).trim(), style);
    unit ??= own;
    return own === unit && /^\p{L}*$/u.test(own) ? cost : Number.NaN;
  });
  const bad = costs.findIndex((cost) => !(cost === 0 || (cost >= 1e-30 && cost <= 1e30)));
  if (bad < 0) {
    for (const [l, link] of links.entries()) link.cost = costs[l];
    source.note(`took each link's cost from ${show(name)}.`);
    return;
  }
  const fault = `${show(name)} is ${values[bad] === undefined || values[bad] === "" ? "missing" : show(values[bad])}`;
  if (isAsked) source.fail(links[bad].where, `${fault}. A cost is a number, 0 or more, in the unit of the others.`);
  source.note(`left every cost at 1, since ${fault} at ${source.place(links[bad].where)}.`);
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
