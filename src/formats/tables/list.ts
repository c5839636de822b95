// A table with a row for each link or each demand.
import { counted, show } from "../../text.js";
import { isQuantity, Quantities, unitFactor } from "../quantity.js";
import type { Source } from "../source.js";
import type { Draft, DraftDemand, DraftLink, ReadOptions } from "../types.js";
import { NO_VALUE, numberStyle, TOTAL } from "./cells.js";
import { type Column, type Header, refuseClash } from "./header.js";
import { type Row, splitRows } from "./rows.js";

export class CsvList {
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
    if (body.length > 0 && this.takeUnits(body[0])) body.shift();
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

  /** Takes a row of units under the headings, and says whether this is one. */
  private takeUnits(row: Row): boolean {
    const { from, to, ...others } = this.header.columns;
    const factorOf = (column: Column): number => unitFactor(this.cell(row, column).replace(/^[([]|[)\]]$/g, ""));
    const withUnits = Object.values(others).filter(factorOf);
    if (this.cell(row, from) || this.cell(row, to) || withUnits.length === 0) return false;
    for (const column of withUnits) column.factor = factorOf(column);
    return true;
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
