// A list of demands that holds several times.
import { show } from "../../text.js";
import { NONE } from "../fields/extras.js";
import { meaningOf } from "../fields/headings.js";
import { isTimeCell } from "./cells.js";
import { ASKED } from "./header.js";
import type { CsvList } from "./list.js";
import type { Row } from "./rows.js";

export interface Times {
  heading: string;
  /** Each time's rows, in the order of the file. */
  groups: Map<string, Row[]>;
  /** Whether some pair of nodes has a row at two of them. */
  isRepeated: boolean;
}

/** Nothing unless the rows are of several times. A date and a time of day may have a column each. */
export function findTimes(list: CsvList): Times | undefined {
  const { header, rows, options } = list;
  const { from, to, time } = header.columns;
  if (options.column?.time === NONE) return undefined;
  list.checkAsked("time");
  const headings = header.row.cells;
  const isDated = (index: number): boolean =>
    index !== from?.index && index !== to?.index && rows.every(({ cells }) => isTimeCell(cells[index] ?? ""));
  const columns = [...headings.keys()].filter((index) =>
    time?.rank === ASKED ? index === time.index : meaningOf(headings[index])?.role === "time" || isDated(index),
  );
  const groups = new Map<string, Row[]>();
  const timeOfPair = new Map<string, string>();
  let isRepeated = false;
  for (const row of columns.length > 0 ? rows : []) {
    const [own, pair] = [
      columns.map((index) => row.cells[index]).join(" "),
      `${list.cell(row, from)}\n${list.cell(row, to)}`,
    ];
    if (!groups.get(own)?.push(row)) groups.set(own, [row]);
    isRepeated ||= (timeOfPair.get(pair) ?? own) !== own;
    timeOfPair.set(pair, own);
  }
  const isOfTime = isRepeated || time?.rank === ASKED || columns.some(isDated);
  return groups.size > 1 && isOfTime ? { heading: headings[columns[0]], groups, isRepeated } : undefined;
}

/** One solve takes one time. Where no pair is repeated, the times may only say when each demand was entered. */
export function refuseTimes(list: CsvList): void {
  const times = findTimes(list);
  if (!times) return;
  const fact = `${show(times.heading)} gives ${times.groups.size} different times`;
  if (times.isRepeated)
    list.source.fail(
      list.header.row.line,
      `${fact}. Solve each with fairflow series, or add them all up with --column time=none.`,
    );
  list.source.warn(`${fact}, but all rows were taken together. For one time after another, use fairflow series.`);
}
