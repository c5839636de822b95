// The sheets of an .xlsx workbook, each as the CSV text that the readers of tables take.
import { FairflowError } from "../../errors.js";
import { printable } from "../../text.js";
import { MAX_CELLS, refuseFile, type Source } from "../text/source.js";
import type { XmlElement } from "../text/xml.js";
import { EPOCHS, type Format, formatOf, isBuiltInTime, plain, timeFormat } from "./number-formats.js";
import { Package } from "./package.js";
import { readSheet, textOf } from "./sheet.js";

const isTrue = (flag = ""): boolean => flag === "1" || flag === "true";

/** The format of each style that a cell can have. */
function readFormats(parts: Package, path: string, epoch: number): Format[] {
  const own = new Map<number, Format>();
  const styles: number[] = [];
  const numFmt = ({ attributes, parent }: XmlElement): void => {
    if (parent?.name === "numFmts") own.set(Number(attributes.numFmtId), formatOf(attributes.formatCode ?? "", epoch));
  };
  const xf = ({ attributes, parent }: XmlElement): void => {
    if (parent?.name === "cellXfs") styles.push(Number(attributes.numFmtId));
  };
  if (parts.has(path)) parts.read(path, { numFmt, xf });
  return styles.map((id) => own.get(id) ?? (isBuiltInTime(id) ? timeFormat(epoch) : plain));
}

function readStrings(parts: Package, path: string, name: string): string[] {
  const strings: string[] = [];
  const si = (element: XmlElement): void => {
    if (strings.push(textOf(element)) > MAX_CELLS)
      throw new FairflowError("too-large", printable(name), `has more texts than the limit of ${MAX_CELLS}.`);
  };
  if (parts.has(path)) parts.read(path, { si });
  return strings;
}

/** The visible sheets that hold something, in their order. */
export function readWorkbook(name: string, bytes: Uint8Array): Source[] {
  const parts = new Package(name, bytes);
  const main = parts.relationshipsOf("").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const found: Record<string, XmlElement["attributes"][]> = { sheet: [], calcPr: [], workbookPr: [], workbook: [] };
  const keep = ({ name: tag, attributes }: XmlElement): void => void found[tag].push(attributes);
  if (parts.has(main) && !main.endsWith(".bin"))
    parts.read(main, Object.fromEntries(Object.keys(found).map((tag) => [tag, keep])));
  if (found.workbook.length === 0)
    refuseFile(name, "is a zip archive, but no .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.");

  const related = parts.relationshipsOf(main);
  const pathOf = (type: string): string => related.find((own) => own.type === type)?.path ?? `xl/${type}.xml`;
  const book = {
    parts,
    strings: readStrings(parts, pathOf("sharedStrings"), name),
    formats: readFormats(parts, pathOf("styles"), EPOCHS[isTrue(found.workbookPr[0]?.date1904) ? 1904 : 1900]),
    isUncomputed: isTrue(found.calcPr[0]?.fullCalcOnLoad),
  };
  return found.sheet.flatMap((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const part = related.find((own) => own.id === id);
    if (/hidden/i.test(sheet.state ?? "") || !/^(worksheet)?$/.test(part?.type ?? "")) return [];
    const source = readSheet(book, part?.path ?? `the sheet ${sheet.name}`, `${name}, sheet ${sheet.name}`);
    source.title = sheet.name;
    return source.text === "" ? [] : [source];
  });
}
