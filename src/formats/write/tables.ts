// A solution as CSV tables.

import { badOption } from "../../errors.js";
import { eachSession } from "../../solver/solution.js";
import type { SolutionJSON } from "../../solver/types.js";
import { show } from "../../text.js";
import { type Cell, csvPieces } from "./pieces.js";
import { eachSplit, type Split } from "./splits.js";

export const TABLES = ["sessions", "links", "paths", "splits"] as const;

export type TableName = (typeof TABLES)[number];

/** A row's own cells, and its class. */
type Entry = [cells: Cell[], priority?: number];

const HEADINGS: Record<TableName, string> = {
  sessions: "session id label source destination rate paths unreachable",
  links: "link id label from to capacity load utilisation price",
  paths: "session source destination rate share links nodes",
  splits: "node destination link next rate share",
};

/** The columns that name a node. */
const NODE_COLUMNS = ["source", "destination", "from", "to", "node", "next"];

function* entriesOf(solution: SolutionJSON, table: TableName, rounded?: Split[]): Generator<Entry> {
  const { links } = solution;
  let f = 0;
  if (table === "sessions") {
    for (const { id, label, source, destination, rate, paths, priority, unreachable = false } of eachSession(solution))
      yield [[f++, id, label, source, destination, rate, paths.length, unreachable], priority];
  } else if (table === "links") {
    for (const [l, { id, label, from, to, capacity, load, price }] of links.entries())
      yield [[l, id, label, from, to, capacity, load, capacity > 0 ? load / capacity : 0, price]];
  } else if (table === "paths") {
    for (const { source, destination, rate, paths, priority } of eachSession(solution)) {
      for (const { links: hops, rate: own } of paths) {
        const route = [source, ...hops.map((l) => links[l].to)].join(" > ");
        yield [[f, source, destination, own, own / rate, hops.join(" "), route], priority];
      }
      f++;
    }
  } else {
    for (const { node, destination, link, next, rate, share, weight, priority } of rounded ?? eachSplit(solution))
      yield [[node, destination, link, next, rate, share, ...(rounded ? [weight] : [])], priority];
  }
}

/** The columns of node labels and of priorities come last, and only where there are any. */
function* rowsOf(solution: SolutionJSON, table: TableName, rounded?: Split[]): Generator<Cell[]> {
  const { nodes = [], classes } = solution;
  if (!TABLES.includes(table)) badOption("table", `must be one of ${TABLES.join(", ")}, but is ${show(table)}.`);
  const labels = new Map(nodes.flatMap(({ id, label }) => (label === undefined ? [] : [[String(id), label]])));
  const headings = [...HEADINGS[table].split(" "), ...(rounded && table === "splits" ? ["weight"] : [])];
  const labelled = [...headings.keys()].filter((i) => labels.size > 0 && NODE_COLUMNS.includes(headings[i]));
  const hasClasses = classes && table !== "links";
  yield [...headings, ...labelled.map((i) => `${headings[i]}_label`), ...(hasClasses ? ["priority"] : [])];
  for (const [cells, priority] of entriesOf(solution, table, rounded))
    yield [...cells, ...labelled.map((i) => labels.get(String(cells[i]))), ...(hasClasses ? [priority] : [])];
}

/** One table of a solution in pieces, so that it may be longer than any string. Any `rounded` splits replace its own. */
export function tablePieces(solution: SolutionJSON, table: TableName, rounded?: Split[]): Iterable<string> {
  return csvPieces(rowsOf(solution, table, rounded));
}

/** One table of a solution. A name that a spreadsheet would run as a formula gets a leading apostrophe. */
export function writeCsv(solution: SolutionJSON, table: TableName): string {
  return [...tablePieces(solution, table)].join("");
}
