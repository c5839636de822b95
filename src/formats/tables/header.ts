// Finds a table's heading row, and which column fills each role.
import { show } from "../../text.js";
import { factorOfHeading, isSameHeading, type Meaning, meaningOf, type Role } from "../fields/headings.js";
import type { Source } from "../text/source.js";
import type { ReadOptions } from "../types.js";
import type { Row } from "./rows.js";

export interface Column extends Meaning {
  index: number;
  heading: string;
  /** Another that fits as well. */
  rival?: Column;
}

export interface Header {
  row: Row;
  columns: Partial<Record<Role, Column>>;
}

/** The rank of a column that the user names. */
export const ASKED = -1;

function headerOf(row: Row, asked: ReadOptions["column"] = {}): Header | undefined {
  const columns: Header["columns"] = {};
  for (const [index, heading] of row.cells.entries()) {
    const role = Object.keys(asked).find((key) => isSameHeading(asked[key as keyof typeof asked] ?? "\n", heading)) as
      | Role
      | undefined;
    // A number is data, never a heading.
    const meaning = role
      ? { role, rank: ASKED, factor: factorOfHeading(heading) }
      : /^\d+$/.test(heading)
        ? undefined
        : meaningOf(heading);
    const held = meaning && columns[meaning.role];
    if (!meaning || (held && held.rank < meaning.rank)) continue;
    if (held?.rank === meaning.rank) held.rival = { ...meaning, index, heading };
    else columns[meaning.role] = { ...meaning, index, heading };
  }
  const { from, to, capacity, demand, weight, maxRate } = columns;
  if (!from || !to) return undefined;
  // Letters such as A and B head a matrix, or are data, unless a named column stands beside them.
  const isLetters =
    from.heading.length === 1 && from.rank !== ASKED && !/^(u,v|s,t|o,d)(,[^\d,]+)*$/i.test(`${row.cells}`);
  return isLetters && !(capacity ?? demand ?? weight ?? maxRate) ? undefined : { row, columns };
}

export function findHeader(rows: Row[], asked: ReadOptions["column"]): Header | undefined {
  for (const row of rows) {
    const header = headerOf(row, asked);
    if (header) return header;
  }
  return undefined;
}

export const listHeadings = ({ cells }: Row): string => cells.filter(Boolean).slice(0, 20).map(show).join(", ");

/** The column for a role that decides a number or a node. Where two fit equally, the user must choose. */
export function soleColumn(source: Source, { row, columns }: Header, role: Role): Column | undefined {
  const column = columns[role];
  if (!column?.rival) return column;
  const [a, b] = [column, column.rival].map(({ heading, index }) => `${show(heading)} (column ${index + 1})`);
  source.fail(row.line, `${a} and ${b} could mean the same. Choose with --column ${role}=HEADING, or remove one.`);
}
