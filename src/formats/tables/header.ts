// Finds a table's heading row, and which column fills each role.
import { show } from "../../text.js";
import { factorOfHeading, isSameHeading, type Meaning, meaningOf, type Role } from "../fields/headings.js";
import { statedFactor } from "../fields/units.js";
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

/** What the user's `--column` says of a heading goes first. A number is data, never a heading. */
function askedMeaning(heading: string, asked: ReadOptions["column"] = {}): Meaning | undefined {
  const [role] = Object.entries(asked).find(([, own]) => isSameHeading(own, heading)) ?? [];
  if (role) return { role: role as Role, rank: ASKED, factor: factorOfHeading(heading) };
  return /^\d+$/.test(heading) ? undefined : meaningOf(heading);
}

function headerOf(row: Row, asked: ReadOptions["column"]): Header | undefined {
  const columns: Header["columns"] = {};
  for (const [index, heading] of row.cells.entries()) {
    const meaning = askedMeaning(heading, asked);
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

const worthOf = ({ columns }: Header): number =>
  Object.values(columns).reduce((sum, { rival, factor }) => sum + (rival ? 0 : factor ? 2 : 1), 0);

/** Two rows of headings as one. A heading above may span the empty cells to its right. */
function joinHeadings(upper: Row, lower: Row): Row {
  let span = "";
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, i) => {
    const [above = "", below = ""] = [upper.cells[i], lower.cells[i]];
    span = above || span;
    if (below === "" || below === above) return above;
    const both = statedFactor(below) ? `${span} (${below.replace(/[()[\]]/g, "")})` : `${span} ${below}`;
    const joined = meaningOf(both);
    return joined && !joined.isGuess ? both : meaningOf(below) || !meaningOf(above) ? below : above;
  });
  return { cells, line: lower.line };
}

const isText = (row: Row | undefined): row is Row => row?.cells.every((cell) => !/^[-+]?[\d.,]/.test(cell)) ?? false;

/** The first row of headings. With the row above or below, if the two together name more. */
export function findHeader(rows: Row[], asked: ReadOptions["column"]): Header | undefined {
  for (const [i, row] of rows.entries()) {
    const [above, below] = [rows[i - 1], rows[i + 1]];
    const own = headerOf(row, asked);
    // Below headings that are whole, a row that names two nodes is an entry.
    const isEntry = [own?.columns.from, own?.columns.to].every((end) => {
      const cell = end && below?.cells[end.index];
      return cell && !end.rival && cell !== end.heading && !meaningOf(`${end.heading} ${cell}`);
    });
    const isSpanning =
      isText(above) && above.cells.length === row.cells.length && above.cells.filter(Boolean).length > 1;
    const pairs = [
      own && isSpanning && [above, row],
      isText(row) && isText(below) && !isEntry && (own || !headerOf(below, asked)) && [row, below],
    ];
    const joined = pairs.map((pair) => (pair ? headerOf(joinHeadings(pair[0], pair[1]), asked) : undefined));
    const best = joined.reduce(
      (most, other) => (other && (!most || worthOf(other) > worthOf(most)) ? other : most),
      own,
    );
    if (best) return best;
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
