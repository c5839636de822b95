// A table with a row for each link or each demand.
import { counted, show } from "../../text.js";
import { warnIfInDoubt, warnOfUnit } from "../fields/doubts.js";
import { NONE } from "../fields/extras.js";
import type { Role } from "../fields/headings.js";
import { isFormula, type NumberStyle, Quantities, UNCOMPUTED } from "../fields/quantity.js";
import { statedFactor, unitFactor } from "../fields/units.js";
import type { Source } from "../text/source.js";
import type { ReadOptions } from "../types.js";
import { isTotal, NO_VALUE, numberStyle, TOTAL, titleFactor } from "./cells.js";
import { ASKED, type Column, type Header, listHeadings, soleColumn } from "./header.js";
import { type Row, splitRows } from "./rows.js";

/** The numbers of one column. */
export interface Numbers {
  at(row: Row): number | undefined;
  hasUnit(): boolean;
  /** Bits a second in the unit of the first that was read with one. */
  factor(): number | undefined;
}

export class CsvList {
  readonly rows: Row[];
  private readonly used = new Set<number>();

  constructor(
    readonly source: Source,
    readonly header: Header,
    readonly delimiter: string,
    readonly options: ReadOptions,
    private readonly isName?: (text: string) => boolean,
  ) {
    const all = splitRows(source, delimiter);
    source.tally(
      "skipped # above the headings.",
      "row",
      all.findIndex(({ line }) => line >= header.row.line),
    );
    const body = all.filter(({ line, isRemark }) => line > header.row.line && !isRemark);
    const [from, to] = [this.column("from"), this.column("to")];
    if (body.length > 0 && this.takeUnits(body[0])) body.shift();
    this.fillGroups(body);
    const last = body.findLastIndex((row) => this.cell(row, from) && this.cell(row, to));
    this.rows = body.filter((row, i) => this.isEntry(row, i > last));
    if (this.rows.length === 0)
      source.fail(header.row.line, "no rows follow the headings. Add one for each link or demand.");
  }

  /** The column for a role, which then counts as used. Unless it is `optional`, two that fit equally are an error. */
  column(role: Role, optional = false): Column | undefined {
    const column = optional ? this.header.columns[role] : soleColumn(this.source, this.header, role);
    if (column) this.used.add(column.index);
    return column;
  }

  /** Refuses a `--column` for one of these roles that names no heading here. */
  checkAsked(...roles: (keyof NonNullable<ReadOptions["column"]>)[]): void {
    for (const role of roles) {
      const asked = this.options.column?.[role];
      if (asked === undefined || (role === "cost" && asked === NONE) || this.header.columns[role]?.rank === ASKED)
        continue;
      this.source.fail(
        this.header.row.line,
        `has no column ${show(asked)}, which --column names. The headings are ${listHeadings(this.header.row)}.`,
      );
    }
  }

  cell(row: Row, column: Column | undefined): string {
    return (column && row.cells[column.index]) ?? "";
  }

  styleOf(columns: (Column | undefined)[]): NumberStyle {
    const cells = columns.flatMap((column) => (column ? this.rows.map((row) => this.cell(row, column)) : []));
    return numberStyle(cells, this.delimiter, this.options);
  }

  /** Readers of columns of numbers. The first `rates` of them may take a unit from its own column, or from the title. */
  numbers(columns: (Column | undefined)[], rates: number): Numbers[] {
    const { source } = this;
    const style = this.styleOf(columns);
    const [units, ofTitle] = [this.column("unit"), titleFactor(source, this.header.row.line)];
    return columns.map((column, i) => {
      if (column && i < rates && !column.factor) warnOfUnit(source, column.heading);
      const what = column?.heading.slice(0, 40).replace(/[^\p{L}\d ()/_]/gu, "") ?? "";
      const quantities = new Quantities(source, what, {
        ...style,
        factor: column?.factor ?? (i < rates ? ofTitle : undefined),
      });
      const at = (row: Row): number | undefined => {
        const text = this.cell(row, column);
        return NO_VALUE.test(text)
          ? undefined
          : quantities.read(text, row.line, units && i < rates ? this.factorAt(row, units) : undefined);
      };
      return { at, hasUnit: () => quantities.hasUnit, factor: () => quantities.firstFactor };
    });
  }

  tags(row: Row): { id?: string; label?: string } {
    return {
      id: this.cell(row, this.column("id", true)) || undefined,
      label: this.cell(row, this.column("label", true)) || undefined,
    };
  }

  noteIgnored(of: "links" | "demands"): void {
    const { cells } = this.header.row;
    const unused = [...cells.keys()].filter((index) => cells[index] !== "" && !this.used.has(index));
    const ignored = unused.map((index) => cells[index]);
    for (const index of unused)
      warnIfInDoubt(this.source, of, cells[index], () => this.rows.map((row) => row.cells[index] ?? ""));
    if (ignored.length > 0)
      this.source.note(`ignored ${counted(ignored.length, "column")}: ${ignored.slice(0, 8).map(show).join(", ")}.`);
  }

  /** Units that are no data rates, such as veh/h, convert nothing, and so must all be the same. */
  private factorAt(row: Row, units: Column): number | undefined {
    const [unit, first] = [this.cell(row, units), this.cell(this.rows[0], units)];
    const factor = unit.length === 1 && unit !== "t" ? unitFactor(unit) || undefined : statedFactor(unit);
    if (factor || unit === "" || unit.toLowerCase() === first.toLowerCase()) return factor;
    this.source.fail(
      row.line,
      `the unit ${show(unit)} is no data rate, and differs from the first row's ${show(first)}. Use one unit.`,
    );
  }

  /** Takes a row of units under the headings, and says whether this is one. */
  private takeUnits(row: Row): boolean {
    const { from, to, ...others } = this.header.columns;
    const withUnits = Object.values(others).filter((column) => statedFactor(this.cell(row, column)));
    if (this.cell(row, from) || this.cell(row, to) || withUnits.length === 0) return false;
    for (const column of withUnits) column.factor = statedFactor(this.cell(row, column));
    return true;
  }

  private isTotalRow(row: Row): boolean {
    const { from, to } = this.header.columns;
    const [a, b] = [this.cell(row, from), this.cell(row, to)];
    const first = row.cells.find((cell) => cell !== "") ?? "";
    // The sums of numbered nodes are no link. A node may be named so, but then it stands in one of the ends' columns.
    if (TOTAL.test(first) && first !== a && first !== b) return true;
    const isName = a && b ? this.isName : (): boolean => false;
    return [a, b].some((end) => isTotal(end, isName) && isName?.(end) === false);
  }

  /** A pivot table, which its totals show, names a group in its first row alone. */
  private fillGroups(body: Row[]): void {
    const { from, to } = this.header.columns;
    const [outer, inner] = [from, to].map((column) => column?.index as number).sort((a, b) => a - b);
    if (!body.some((row) => !row.cells[inner] && this.isTotalRow(row))) return;
    for (const [i, { cells }] of body.entries()) {
      if (i === 0 || cells[outer] !== "" || !cells[inner] || this.isTotalRow(body[i - 1])) continue;
      cells[outer] = body[i - 1].cells[outer];
      this.source.tally("took the node of # from the row above, as in a pivot table.", "row");
    }
  }

  private isEntry(row: Row, isAfterLast: boolean): boolean {
    const { source, header } = this;
    const { from, to } = header.columns;
    const [a, b] = [this.cell(row, from), this.cell(row, to)];
    const isTotals = this.isTotalRow(row);
    for (const end of [a, b])
      if (source.title !== undefined && isFormula(end)) source.fail(row.line, `${show(end)} ${UNCOMPUTED}`);
    if (a && b && !isTotals && a !== from?.heading && row.cells.length <= header.row.cells.length) return true;
    const filled = row.cells.filter((cell) => cell !== "");
    const isHeadings = a === from?.heading && b === to?.heading && row.cells.join() === header.row.cells.join();
    const isRemark =
      filled[0][0] === "#" || TOTAL.test(filled[0]) || (isAfterLast && filled.length === 1 && / .* |:/.test(filled[0]));
    if (isHeadings || isTotals || ((!a || !b) && isRemark)) {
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
        `has ${row.cells.length} cells under ${counted(width, "heading")}. Put quotes round a cell that holds ${this.delimiter === " " ? "a space" : show(this.delimiter)}.`,
      );
    }
    return true;
  }
}
