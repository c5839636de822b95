// JSON that is a table: a list of records, or pandas' columns with their data.
import { isRecord } from "../../problem/checks.js";
import type { Source } from "../text/source.js";
import { joinRows } from "./rows.js";

function rowsOf(json: unknown): unknown[][] | undefined {
  if (isRecord(json) && Array.isArray(json.columns) && Array.isArray(json.data) && json.data.every(Array.isArray))
    return [json.columns, ...json.data];
  if (!Array.isArray(json) || json.length === 0 || !json.every((item) => isRecord(item) && !isRecord(item.data)))
    return undefined;
  const headings = [...new Set(json.flatMap(Object.keys))];
  return [headings, ...json.map((record) => headings.map((heading) => record[heading]))];
}

function cellOf(value: unknown): string {
  // A point in JSON is always a decimal point.
  if (typeof value === "number") return /\.\d{3}$/.test(String(value)) ? `${value}0` : String(value);
  return (isRecord(value) ? JSON.stringify(value) : [value ?? ""].flat().join(";")).replace(/[\r\n]+/g, " ");
}

/** Rewrites the source's text as CSV, if its JSON is a table. Returns whether it did. */
export function recordsAsTable(source: Source, json: unknown): boolean {
  const rows = rowsOf(json);
  if (!rows) return false;
  source.text = joinRows(rows.map((row) => row.map(cellOf)));
  source.lines = rows.map((_, i) => (i === 0 ? "its keys" : `record ${i - 1}`));
  return true;
}
