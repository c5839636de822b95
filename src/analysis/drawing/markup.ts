// HTML and SVG in which whatever is put into a template stays text, unless it is markup itself.
import { printable } from "../../text.js";

export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(textOf).join("");
  if (typeof part === "number") return String(Math.round(100 * part) / 100);
  return part ? printable(part).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`) : "";
}

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, i) => text + textOf(parts[i - 1]) + string));
}
