// Workbooks and NumPy files, written by their specifications.
import { strToU8, zipSync } from "fflate";

export const escapeXml = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

const TYPE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export const relationships = (...targets) =>
  `<Relationships>${targets.map(([type, target], i) => `<Relationship Id="r${i}" Type="${TYPE}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

export const zipOf = (parts, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), { level });

/**
 * `sheets` maps a name to rows of cells. A cell is a text, a number, `{ value, format }` or `{ formula, value }`, and a row
 * that is a text, such as "A1:B1", merges cells. Texts are shared strings, and empty cells are left out, as Excel has it.
 */
export function workbookParts(sheets, calculation = "") {
  const [strings, formats] = [[], []];
  const cellOf = (cell, r, c) => {
    const place = `${String.fromCharCode(65 + c)}${r + 1}`;
    if (cell === "") return "";
    if (typeof cell === "string") return `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    const { value = "", format, formula } = typeof cell === "number" ? { value: cell } : cell;
    return `<c r="${place}" s="${format ? formats.push(format) : 0}">${formula ? `<f>${formula}</f>` : ""}<v>${value}</v></c>`;
  };
  const names = Object.keys(sheets);
  const parts = {
    "_rels/.rels": relationships(["officeDocument", "xl/workbook.xml"]),
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join("")}</sheets><calcPr ${calculation}/></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(
      ...names.map((_, i) => ["worksheet", `worksheets/s${i}.xml`]),
      ["sharedStrings", "sharedStrings.xml"],
      ["styles", "styles.xml"],
    ),
  };
  for (const [i, name] of names.entries()) {
    const rows = sheets[name]
      .filter(Array.isArray)
      .map((cells, r) => `<row r="${r + 1}">${cells.map((cell, c) => cellOf(cell, r, c)).join("")}</row>`);
    const merged = sheets[name].filter((row) => !Array.isArray(row)).map((range) => `<mergeCell ref="${range}"/>`);
    parts[`xl/worksheets/s${i}.xml`] =
      `<worksheet><sheetData>${rows.join("")}</sheetData><mergeCells>${merged.join("")}</mergeCells></worksheet>`;
  }
  parts["xl/sharedStrings.xml"] = `<sst>${strings.map((text) => `<si><t>${escapeXml(text)}</t></si>`).join("")}</sst>`;
  const codes = formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${escapeXml(code)}"/>`);
  parts["xl/styles.xml"] =
    `<styleSheet><numFmts>${codes.join("")}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join("")}</cellXfs></styleSheet>`;
  return parts;
}

export const workbook = (sheets, calculation) => zipOf(workbookParts(sheets, calculation));

export function npy(shape, values, { type = "<f8", isFortran = false } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  const numbers = type === "<i4" ? Int32Array.from(values) : Float64Array.from(values);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"),
    Buffer.from(numbers.buffer),
  ]);
}
