// Tables: a list of links, a list of demands, or a square matrix of demands.
import { counted, show } from "../text.js";
import { type Column, findHeader, type Header, refuseClash } from "./csv-header.js";
import { findTable, type Row, splitRows } from "./csv-rows.js";
import { isQuantity, type Mark, provenMark, Quantities } from "./quantity.js";
import type { Source } from "./source.js";
import type { Draft, DraftDemand, DraftLink, ReadOptions } from "./types.js";

const NO_VALUE = /^(|[-–—]|n\/?a|#n\/a|null|none)$/i;
const TOTAL = /^(grand )?(totals?|sum):?$/i;

export interface Table {
  /** What the headings alone say that it holds. */
  holds: "links" | "demands" | undefined;
  read(as: "links" | "demands", options: ReadOptions): Draft;
}

export function openTable(source: Source): Table | undefined {
  const list = findTable(source, findHeader);
  if (list) {
    const { delimiter, found: header } = list;
    const { capacity, value, maxRate, alpha } = header.columns;
    const surelyLinks = capacity && !/^(bw|bandwidth)/i.test(capacity.heading);
    return {
      holds: surelyLinks ? "links" : (value ?? maxRate ?? alpha) && !capacity ? "demands" : undefined,
      read: (as, options) => new List(source, header, delimiter, options).read(as),
    };
  }
  const matrix = findTable(source, findMatrixHeading);
  return (
    matrix && { holds: "demands", read: (_, options) => readMatrix(source, matrix.found, matrix.delimiter, options) }
  );
}

/** How the numbers in these cells are written. One cell that proves its decimal mark speaks for the rest. */
function numberStyle(
  cells: string[],
  delimiter: string,
  { decimal }: ReadOptions,
): { mark?: Mark; pointIsSafe: boolean } {
  const marks = new Set(cells.map(provenMark));
  marks.delete(undefined);
  const mark = decimal ?? (marks.size === 1 ? [...marks][0] : undefined);
  return { mark, pointIsSafe: delimiter !== ";" && !marks.has(",") };
}

class List {
  private readonly rows: Row[];

  constructor(
    private readonly source: Source,
    private readonly header: Header,
    private readonly delimiter: string,
    private readonly options: ReadOptions,
  ) {
    refuseClash(source, header);
    const all = splitRows(source, delimiter);
    source.tally(
      "skipped # above the headings.",
      "row",
      all.findIndex(({ line }) => line >= header.row.line),
    );
    const body = all.filter(({ line }) => line > header.row.line);
    const last = body.findLastIndex((row) => this.cell(row, header.columns.from) && this.cell(row, header.columns.to));
    this.rows = body.filter((row, i) => this.isEntry(row, i > last));
  }

  read(as: "links" | "demands"): Draft {
    if (this.rows.length === 0)
      this.source.fail(this.header.row.line, `no ${as} follow the headings. Add a row for each.`);
    return as === "links" ? { links: this.links() } : { demands: this.demands() };
  }

  private cell(row: Row, column: Column | undefined): string {
    return (column && row.cells[column.index]) ?? "";
  }

  private isEntry(row: Row, isAfterLast: boolean): boolean {
    const { source, header } = this;
    const { from, to } = header.columns;
    const [a, b] = [this.cell(row, from), this.cell(row, to)];
    const filled = row.cells.filter((cell) => cell !== "");
    const isHeadings = a === from?.heading && b === to?.heading && row.cells.join() === header.row.cells.join();
    const isRemark =
      filled[0][0] === "#" || TOTAL.test(filled[0]) || (isAfterLast && filled.length === 1 && / .* |:/.test(filled[0]));
    if (isHeadings || ((!a || !b) && isRemark)) {
      source.tally("skipped # of totals, remarks or repeated headings.", "row");
      return false;
    }
    if (!a || !b)
      source.fail(
        row.line,
        `${show((a ? to : from)?.heading)} is empty. Fill it in or remove the row; or the file is cut short.`,
      );
    const width = header.row.cells.length;
    if (row.cells.slice(width).some((cell) => cell !== "")) {
      source.fail(
        row.line,
        `has ${row.cells.length} cells under ${counted(width, "heading")}. Put quotes round a cell that holds ${show(this.delimiter)}.`,
      );
    }
    return true;
  }

  /** Readers of the number columns that are used. Notes the columns that are not. */
  private readers(
    numbers: (Column | undefined)[],
    others: (Column | undefined)[],
  ): ((row: Row) => number | undefined)[] {
    const { source, header, rows } = this;
    const { from, to, id, label } = header.columns;
    const used = new Set([from, to, id, label, ...numbers, ...others].map((column) => column?.index));
    const ignored = header.row.cells.filter((heading, index) => heading !== "" && !used.has(index));
    if (ignored.length > 0)
      source.note(`ignored ${counted(ignored.length, "column")}: ${ignored.slice(0, 8).map(show).join(", ")}.`);
    const cells = numbers.flatMap((column) => (column ? rows.map((row) => this.cell(row, column)) : []));
    const style = numberStyle(cells, this.delimiter, this.options);
    return numbers.map((column) => {
      if (!column) return () => undefined;
      const quantities = new Quantities(source, column.heading.slice(0, 40).replace(/[^\p{L}\d ()/_]/gu, ""), {
        ...style,
        factor: column.factor,
      });
      return (row) => {
        const text = this.cell(row, column);
        return NO_VALUE.test(text) ? undefined : quantities.read(text, row.line);
      };
    });
  }

  private tags(row: Row): { id?: string; label?: string; where: number } {
    const { id, label } = this.header.columns;
    return { id: this.cell(row, id) || undefined, label: this.cell(row, label) || undefined, where: row.line };
  }

  private flag(row: Row, column: Column): boolean {
    const text = this.cell(row, column);
    if (/^(true|yes|y|1|false|no|n|0)$/i.test(text)) return /^[ty1]/i.test(text);
    this.source.fail(row.line, `${show(column.heading)} is ${show(text)}. Write true or false.`);
  }

  private links(): DraftLink[] {
    const { from, to, capacity, directed, bidirectional } = this.header.columns;
    const [capacityOf] = this.readers([capacity], [directed ?? bidirectional]);
    if (!this.options.undirected && !directed && !bidirectional) {
      this.source.tally(
        "read # as one-way. With --undirected each stands for both directions.",
        "link",
        this.rows.length,
      );
    }
    return this.rows.map((row) => ({
      from: this.cell(row, from),
      to: this.cell(row, to),
      capacity: capacityOf(row),
      directed: directed ? this.flag(row, directed) : !(bidirectional && this.flag(row, bidirectional)),
      ...this.tags(row),
    }));
  }

  private demands(): DraftDemand[] {
    const { source, header } = this;
    const { from, to, capacity, value = capacity, weight, maxRate, alpha } = header.columns;
    const known = new Set(Object.values(header.columns).map(({ index }) => index));
    const stray = header.row.cells.findIndex(
      (_, i) => !known.has(i) && this.rows.every(({ cells }) => isQuantity(cells[i] ?? "")),
    );
    if (!(value ?? weight ?? maxRate) && stray > (from as Column).index) {
      source.fail(
        header.row.line,
        `column ${show(header.row.cells[stray])} may hold the demands. If so, head it "demand"; else remove it.`,
      );
    }
    const [valueIn, weightIn, maxRateIn, alphaIn] = this.readers([value, weight, maxRate, alpha], []);
    return this.rows.map((row) => {
      const amount = valueIn(row);
      if (value && amount === undefined)
        source.fail(
          row.line,
          `${show(value.heading)} has no value. Write one, or 0 for no demand; or the file is cut short.`,
        );
      const ends = { source: this.cell(row, from), destination: this.cell(row, to) };
      return {
        ...ends,
        value: amount,
        weight: weightIn(row),
        maxRate: maxRateIn(row),
        alpha: alphaIn(row),
        ...this.tags(row),
      };
    });
  }
}

interface MatrixHeading {
  line: number;
  /** The column of the rows' names, and the destinations after it. */
  corner: number;
  names: string[];
}

/** A row of names, followed by a row that starts with one of them and goes on with numbers. */
function findMatrixHeading(rows: Row[]): MatrixHeading | undefined {
  for (let i = 0; i + 1 < rows.length; i++) {
    const [{ cells, line }, below] = [rows[i], rows[i + 1].cells];
    const corner = below.findIndex((cell) => cell !== "");
    // R's write.table leaves the corner cell out.
    const names = cells.slice(
      cells.length === below.length - 1 && cells[corner] === below[corner] ? corner : corner + 1,
    );
    while (names.at(-1) === "") names.pop();
    const isNumbers = below.slice(corner + 1).every((cell) => NO_VALUE.test(cell) || isQuantity(cell));
    if (names.length >= 2 && names.includes(below[corner]) && isNumbers) return { line, corner, names };
  }
  return undefined;
}

function readMatrix(
  source: Source,
  { line, corner, names }: MatrixHeading,
  delimiter: string,
  options: ReadOptions,
): Draft {
  const all = splitRows(source, delimiter);
  const body = all.filter((row) => row.line > line);
  source.tally("skipped # above the headings.", "row", all.length - body.length - 1);
  const destinations = TOTAL.test(names[names.length - 1]) ? names.slice(0, -1) : names;
  const rows = body.filter(({ cells }) => !TOTAL.test(cells[corner] ?? ""));
  source.tally("skipped # of totals.", "line", body.length - rows.length + names.length - destinations.length);
  const waiting = new Set(destinations);
  if (waiting.size < destinations.length || waiting.has(""))
    source.fail(line, "each column of a matrix needs a name of its own.");
  const style = numberStyle(
    rows.flatMap(({ cells }) => cells.slice(corner + 1)),
    delimiter,
    options,
  );
  const quantities = new Quantities(source, "demand", style);
  const demands: DraftDemand[] = [];
  for (const { cells, line: where } of rows) {
    const [name = "", ...values] = cells.slice(corner);
    if (!waiting.delete(name))
      source.fail(
        where,
        `row ${show(name)} is repeated, or has no column. A matrix has one row and one column for each node.`,
      );
    // Only an empty last cell of the diagonal may go without its delimiter.
    const needed = destinations.length - Number(name === destinations.at(-1));
    if (values.length < needed || values.slice(names.length).some((cell) => cell !== "")) {
      source.fail(
        where,
        `has ${counted(values.length, "value")} for ${names.length} columns. Mend the row, or get the whole file.`,
      );
    }
    destinations.forEach((destination, i) => {
      const text = values[i] ?? "";
      if (!NO_VALUE.test(text)) demands.push({ source: name, destination, value: quantities.read(text, where), where });
    });
  }
  for (const name of waiting)
    source.fail(source.lastLine, `the matrix has no row for ${show(name)}. Add it, or get the whole file.`);
  source.note("read as a matrix, with sources in rows and destinations in columns.");
  return { demands };
}
