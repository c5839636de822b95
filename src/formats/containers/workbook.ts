// The sheets of an .xlsx workbook, each as the CSV text that the readers of tables take.
import { refuseLargeFile, Source } from "../text/source.js";
import { child, readXml, type XmlElement } from "../text/xml.js";
import { refuseFile, unzip } from "./unpack.js";

/** A sheet may place a cell this far out, but no table of ours does. */
const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;

const textOf = (element: XmlElement | undefined): string =>
  !element || element.name === "rPh"
    ? ""
    : element.name === "t"
      ? (element.raw ?? "")
      : element.children.map(textOf).join("");

const quoted = (text: string): string =>
  text === "" ? "" : `"${text.replace(/[\r\n]+/g, " ").replaceAll('"', '""')}"`;

/** A number that no reader can take for one with grouped digits. */
const plain = (text: string): string => (/^-?\d{1,3}\.\d{3}$/.test(text) ? `${text}0` : text);

function csvOf(source: Source, strings: string[]): string {
  const lines: string[] = [];
  const widths = new Map<number, number>();
  let width = 0;
  const cellOf = (cell: XmlElement): string => {
    const value = child(cell, "v")?.text;
    const type = cell.attributes.t ?? "n";
    if (type === "inlineStr") return quoted(textOf(child(cell, "is")));
    if (value === undefined && child(cell, "f"))
      refuseFile(
        source.name,
        `cell ${cell.attributes.r} has a formula that was never computed. Open the workbook and save it.`,
      );
    if (value === undefined) return "";
    if (type === "b") return value === "1" ? "true" : "false";
    return type === "n" && value !== ""
      ? plain(String(Number(value)))
      : quoted(type === "s" ? (strings[Number(value)] ?? "") : value);
  };
  const row = (element: XmlElement): void => {
    const cells: string[] = [];
    for (const cell of element.children) {
      const letters = /^[A-Z]+/.exec(cell.attributes.r ?? "")?.[0];
      const column = letters
        ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1
        : cells.length;
      const text = cellOf(cell);
      if (column < MOST_COLUMNS && (text !== "" || !letters)) cells[column] = text;
    }
    const line = Math.min(MOST_ROWS, Number(element.attributes.r) || lines.length + 1) - 1;
    lines[line] = cells.join(",");
    width = Math.max(width, cells.length);
    widths.set(line, cells.length);
  };
  readXml(source, new Map([["row", row]]));
  refuseLargeFile(source.name, width * widths.size);
  // A sheet leaves out its empty cells, which in a text would be the sign of a file cut short.
  for (const [i, own] of widths) if (own > 0) lines[i] += ",".repeat(width - own);
  return lines.join("\n");
}

/** The visible sheets that hold something, in their order. */
export function readWorkbook(name: string, bytes: Uint8Array): Source[] {
  const parts = unzip(
    name,
    bytes,
    /^xl\/(workbook\.xml|_rels\/workbook\.xml\.rels|sharedStrings\.xml|worksheets\/[^/]+\.xml)$/,
  );
  if (!parts["xl/workbook.xml"])
    refuseFile(name, "is a zip archive, but no .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.");
  const each = (path: string, tag: string): XmlElement[] => {
    const found: XmlElement[] = [];
    if (parts[path])
      readXml(new Source({ name, content: parts[path] }), new Map([[tag, (element) => void found.push(element)]]));
    return found;
  };
  const strings = each("xl/sharedStrings.xml", "si").map(textOf);
  const targets = new Map(
    each("xl/_rels/workbook.xml.rels", "Relationship").map(({ attributes }) => [attributes.Id, attributes.Target]),
  );
  return each("xl/workbook.xml", "sheet").flatMap(({ attributes }) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    const content = parts[`xl/${targets.get(id)?.replace(/^\/?xl\//, "")}`];
    const sheet = `${name}, sheet ${attributes.name}`;
    const text =
      content && !/hidden/i.test(attributes.state ?? "") ? csvOf(new Source({ name: sheet, content }), strings) : "";
    return /[^,\s]/.test(text)
      ? [Object.assign(new Source({ name: sheet, content: text }), { title: attributes.name })]
      : [];
  });
}
