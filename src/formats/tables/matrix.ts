// A square table of demands, with sources in rows and destinations in columns.
import { counted, show } from "../../text.js";
import { folded } from "../network.js";
import { isQuantity, Quantities } from "../quantity.js";
import type { Source } from "../source.js";
import type { Draft, DraftDemand, ReadOptions } from "../types.js";
import { NO_VALUE, numberStyle, TOTAL } from "./cells.js";
import { type Row, splitRows } from "./rows.js";

interface MatrixHeading {
  line: number;
  headings: string[];
  /** The column of the rows' names. */
  corner: number;
}

/** A row of names that the next rows repeat down one column, with numbers beside them. */
export function findMatrixHeading(rows: Row[]): MatrixHeading | undefined {
  for (const [i, { cells, line }] of rows.slice(0, -1).entries()) {
    const below = rows.slice(i + 1, i + 5).map((row) => row.cells);
    // R's write.table leaves the corner cell out.
    const headings = cells.length === below[0].length - 1 && cells[0] === below[0][0] ? ["", ...cells] : cells;
    const columnOf = new Map(headings.map((heading, column) => [folded(heading), column]));
    columnOf.delete("");
    const corner = below[0].findIndex((_, column) => {
      const named = new Set(below.map((row) => columnOf.get(folded(row[column] ?? "")) ?? column));
      named.delete(column);
      return columnOf.size >= 2 && named.size >= Math.max(2, below.length / 2);
    });
    if (corner >= 0 && below.some((row) => row.some((cell, column) => column !== corner && isQuantity(cell))))
      return { line, headings, corner };
  }
  return undefined;
}

export function readMatrix(
  source: Source,
  { line, headings, corner }: MatrixHeading,
  delimiter: string,
  options: ReadOptions,
): Draft {
  const all = splitRows(source, delimiter);
  const body = all.filter((row) => row.line > line);
  const rows = body.filter(({ cells }) => !TOTAL.test(cells[corner] ?? ""));
  source.tally("skipped # of titles or totals.", "row", all.length - rows.length - 1);

  const names = new Set(rows.map(({ cells }) => folded(cells[corner] ?? "")));
  const holdsDemands = (column: number): boolean =>
    !TOTAL.test(headings[column]) &&
    (names.has(folded(headings[column])) || rows.some(({ cells }) => isQuantity(cells[column] ?? "")));
  const others = [...headings.keys()].filter((column) => column !== corner);
  const columns = others.filter(holdsDemands);
  source.tally(
    "ignored # of totals or remarks.",
    "column",
    others.filter((column) => headings[column] !== "").length - columns.length,
  );
  // Names that differ only in case are one node's, unless the headings themselves tell them apart.
  const keyOf = new Set(columns.map((column) => folded(headings[column]))).size === columns.length ? folded : String;
  const waiting = new Map(columns.map((column) => [keyOf(headings[column]), column]));
  if (waiting.size < columns.length || waiting.has(""))
    source.fail(line, "each column of a matrix needs a name of its own.");

  const style = numberStyle(
    rows.flatMap(({ cells }) => columns.map((column) => cells[column] ?? "")),
    delimiter,
    options,
  );
  const quantities = new Quantities(source, "demand", style);
  const demands: DraftDemand[] = [];
  for (const { cells, line: where } of rows) {
    const name = cells[corner] ?? "";
    const diagonal = waiting.get(keyOf(name));
    if (!waiting.delete(keyOf(name))) {
      source.fail(
        where,
        `row ${show(name)} is repeated, or has no column. A matrix has one row and one column for each node.`,
      );
    }
    const isShort = columns.some((column) => column >= cells.length && column !== diagonal);
    if (isShort || cells.slice(headings.length).some((cell) => cell !== "")) {
      source.fail(
        where,
        `has ${counted(cells.length - 1, "value")} for ${others.length} columns. Mend the row, or get the whole file.`,
      );
    }
    for (const column of columns) {
      const text = cells[column] ?? "";
      if (!NO_VALUE.test(text))
        demands.push({ source: name, destination: headings[column], value: quantities.read(text, where), where });
      else if (column !== diagonal) source.tally("took # without a number as no demand.", "cell");
    }
  }
  for (const column of waiting.values()) {
    source.fail(source.lastLine, `the matrix has no row for ${show(headings[column])}. Add it, or get the whole file.`);
  }
  source.note("read as a matrix, with sources in rows and destinations in columns.");
  return { demands };
}
