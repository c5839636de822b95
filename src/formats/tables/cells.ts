// What spreadsheets put in cells.
import { type Mark, provenMark } from "../quantity.js";
import type { ReadOptions } from "../types.js";

export const NO_VALUE = /^(|[-–—]|n\/?a|#n\/a|null|none)$/i;
export const TOTAL = /^(grand )?(totals?|sum):?$/i;

/** How the numbers in these cells are written. One cell that proves its decimal mark speaks for the rest. */
export function numberStyle(
  cells: string[],
  delimiter: string,
  { decimal }: ReadOptions,
): { mark?: Mark; pointIsSafe: boolean } {
  const marks = new Set(cells.map(provenMark));
  marks.delete(undefined);
  const mark = decimal ?? (marks.size === 1 ? [...marks][0] : undefined);
  return { mark, pointIsSafe: delimiter !== ";" && !marks.has(",") };
}
