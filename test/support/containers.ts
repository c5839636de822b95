// Workbooks and NumPy files, written by their specifications.
import { strToU8, zipSync } from "fflate";

export const escapeXml = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

/** `sheets` maps a name to rows of cells. Texts are shared strings, and empty cells are left out, as Excel has it. */
export function workbook(sheets) {
  const strings = [];
  const cellOf = (cell, r, c) => {
    const place = `${String.fromCharCode(65 + c)}${r + 1}`;
    if (cell === "") return "";
    return typeof cell === "number"
      ? `<c r="${place}"><v>${cell}</v></c>`
      : `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const names = Object.keys(sheets);
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Target="worksheets/s${i}.xml"/>`).join("")}</Relationships>`,
  };
  for (const [i, name] of names.entries()) {
    const rows = sheets[name].map(
      (cells, r) => `<row r="${r + 1}">${cells.map((cell, c) => cellOf(cell, r, c)).join("")}</row>`,
    );
    parts[`xl/worksheets/s${i}.xml`] = `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
  }
  parts["xl/sharedStrings.xml"] = `<sst>${strings.map((text) => `<si><t>${escapeXml(text)}</t></si>`).join("")}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

export function npy(shape, values, { type = "<f8", isFortran = false } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }`;
  const numbers = type === "<i4" ? Int32Array.from(values) : Float64Array.from(values);
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"),
    Buffer.from(numbers.buffer),
  ]);
}
