// The columns of a list of demands that give operators' rules: priorities, and limits on a path's cost.
import { show } from "../../text.js";
import { meaningOf } from "../fields/headings.js";
import { readMeasure } from "../fields/quantity.js";
import { folded } from "../steps/names.js";
import { plainNumber } from "../text/source.js";
import type { CostKind } from "../types.js";
import { NO_VALUE } from "./cells.js";
import { ASKED } from "./header.js";
import type { CsvList } from "./list.js";

/** A priority for each row. Nothing, and a warning, where the column's order is in doubt. */
export function readPriorities(list: CsvList): number[] | undefined {
  const { source, rows, options } = list;
  const order = options.priorities;
  const column = list.column("priority", order === undefined);
  if (!column && order)
    source.fail(
      list.header.row.line,
      "has no column of priorities for --priorities. Name it with --column priority=HEADING.",
    );
  if (!column) return undefined;
  const cells = rows.map((row) => list.cell(row, column));
  const names = [...new Set(cells.map(folded))];
  const [heading, isNumbered] = [
    show(column.heading),
    cells.every((cell) => Number.isSafeInteger(plainNumber(cell)) || cell === ""),
  ];
  if (order === undefined && names.length === 1 && !(isNumbered && column.rank <= 0 && names[0] !== ""))
    return undefined;
  if (order === undefined && !(isNumbered && column.rank <= 0)) {
    const remedy = isNumbered
      ? "Its numbers could run either way: add --priorities high-first or --priorities low-first."
      : `List its classes from the first to be served, as in --priorities ${show(names.filter(Boolean).slice(0, 8).join(","))}.`;
    source.warn(`ignored the column ${heading}, so all sessions are in one class. ${remedy}`);
    return undefined;
  }
  if (order === undefined && names.length > 1)
    source.warn(
      `took a higher number in ${heading} to be served first. If so, say --priorities high-first; if not, --priorities low-first.`,
    );
  const listed = Array.isArray(order) ? order.map(folded) : undefined;
  return rows.map(({ line }, i) => {
    const place = listed?.indexOf(folded(cells[i]));
    if (listed && place !== undefined)
      return place >= 0
        ? listed.length - 1 - place
        : source.fail(
            line,
            `${heading} is ${show(cells[i])}, which --priorities does not list. Add it there, or fill the cell in.`,
          );
    // Only where the higher go first is a blank the usual lowest class.
    const number = cells[i] === "" && order !== "low-first" ? 0 : plainNumber(cells[i]);
    if (!Number.isSafeInteger(number))
      source.fail(line, `${heading} is ${show(cells[i])}. Write a whole number, or list the names with --priorities.`);
    return order === "low-first" ? 0 - number : number;
  });
}

/** The milliseconds in each unit of time. */
const TIMES: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  μs: 1e-3,
  usec: 1e-3,
  ms: 1,
  msec: 1,
  s: 1e3,
  sec: 1e3,
  min: 6e4,
};
/** The ranks of the headings of a latency and of a number of hops. */
const LATENCY = 1;
const HOPS = 2;
/** The rank of the headings of a link's delay. */
const DELAY = 1;

const timeIn = (heading = ""): number | undefined =>
  TIMES[/(?:^|[\s_([])(\p{L}+)[)\]]?$/u.exec(heading.normalize("NFKC").toLowerCase())?.[1] ?? ""];

/** Why limits of this kind cannot be compared with the links' costs, and what to do. */
function mismatchOf(rank: number, costs: CostKind | undefined): string | undefined {
  const from = costs?.name ? `come from ${show(costs.name)}` : costs ? "are not all 1" : "are all 1";
  if (rank === HOPS && costs) return `it counts hops, but the links' costs ${from}. Add --column cost=none`;
  const areDelays =
    costs &&
    (!costs.name ||
      Math.floor(meaningOf(costs.name)?.rank ?? -1) === DELAY ||
      timeIn(costs.name) ||
      timeIn(costs.unit));
  if (rank === LATENCY && !areDelays)
    return `it is a time, but the links' costs ${from}. Name their delays with --column cost=HEADING`;
  return undefined;
}

/** A limit for each row, in the unit of the links' costs. Nothing, and a warning, where those are of another kind. */
export function readMaxCosts(list: CsvList, costs: CostKind | undefined): (number | undefined)[] | undefined {
  const { source, rows } = list;
  const column = list.column("maxCost", true);
  if (!column || rows.every((row) => NO_VALUE.test(list.cell(row, column)))) return undefined;
  const mismatch = column.rank === ASKED ? undefined : mismatchOf(Math.floor(column.rank), costs);
  if (mismatch) {
    source.warn(
      `ignored the column ${show(column.heading)}: ${mismatch}, or --column maxCost=HEADING to compare them as they are.`,
    );
    return undefined;
  }
  const [style, theirs] = [list.styleOf([column]), timeIn(costs?.unit) ?? timeIn(costs?.name)];
  source.note(`took each session's maxCost from ${show(column.heading)}.`);
  return rows.map((row) => {
    const text = list.cell(row, column);
    if (NO_VALUE.test(text) || /^(inf(inity)?|∞|unlimited)$/i.test(text)) return undefined;
    const [limit, unit] = readMeasure(text, style);
    const own = timeIn(unit || column.heading);
    if (!(limit >= 0) || (unit !== "" && !own && !/^hops?$/i.test(unit) && unit !== costs?.unit))
      source.fail(row.line, `${show(column.heading)} is ${show(text)}. Write a number, 0 or more, or leave it empty.`);
    if (own && !theirs)
      source.tally("took # with a unit of time to be in that of the links' costs, which state none.", "limit");
    return own && theirs ? (limit * own) / theirs : limit;
  });
}
