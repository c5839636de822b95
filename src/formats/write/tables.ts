// A solution as CSV tables.

import { badOption } from "../../errors.js";
import type { NodeId } from "../../problem/types.js";
import { eachSession } from "../../solver/solution.js";
import type { SolutionJSON } from "../../solver/types.js";
import { show } from "../../text.js";
import { type Cell, csvPieces } from "./pieces.js";
import { eachSplit, type Split } from "./splits.js";

export const TABLES = ["sessions", "links", "paths", "splits"] as const;

export type TableName = (typeof TABLES)[number];

function* rowsOf(solution: SolutionJSON, table: TableName, rounded?: Split[]): Generator<Cell[]> {
  const { links, nodes = [], classes } = solution;
  const labels = new Map(nodes.flatMap(({ id, label }) => (label === undefined ? [] : [[String(id), label]])));
  // The columns of priorities and of node labels come last, and only where there are any.
  const labelled = (...ids: NodeId[]): Cell[] => (labels.size > 0 ? ids.map((id) => labels.get(String(id))) : []);
  const extras = (priority: number | undefined, ...ids: NodeId[]): Cell[] => [
    ...labelled(...ids),
    ...(classes ? [priority] : []),
  ];
  const headings = (text: string, ...ends: string[]): Cell[] => [
    ...text.split(" "),
    ...(labels.size > 0 ? ends.map((end) => `${end}_label`) : []),
    ...(classes && table !== "links" ? ["priority"] : []),
  ];
  let f = 0;
  if (table === "sessions") {
    yield headings("session id label source destination rate paths unreachable", "source", "destination");
    for (const { id, label, source, destination, rate, paths, priority, unreachable = false } of eachSession(
      solution,
    )) {
      yield [
        f++,
        id,
        label,
        source,
        destination,
        rate,
        paths.length,
        unreachable,
        ...extras(priority, source, destination),
      ];
    }
  } else if (table === "links") {
    yield headings("link id label from to capacity load utilisation price", "from", "to");
    for (const [l, { id, label, from, to, capacity, load, price }] of links.entries()) {
      yield [l, id, label, from, to, capacity, load, capacity > 0 ? load / capacity : 0, price, ...labelled(from, to)];
    }
  } else if (table === "paths") {
    yield headings("session source destination rate share links nodes", "source", "destination");
    for (const { source, destination, rate, paths, priority } of eachSession(solution)) {
      for (const { links: hops, rate: own } of paths) {
        const route = [source, ...hops.map((l) => links[l].to)].join(" > ");
        yield [
          f,
          source,
          destination,
          own,
          own / rate,
          hops.join(" "),
          route,
          ...extras(priority, source, destination),
        ];
      }
      f++;
    }
  } else if (table === "splits") {
    yield headings(`node destination link next rate share${rounded ? " weight" : ""}`, "node", "destination", "next");
    for (const { node, destination, link, next, rate, share, weight, priority } of rounded ?? eachSplit(solution)) {
      yield [
        node,
        destination,
        link,
        next,
        rate,
        share,
        ...(rounded ? [weight] : []),
        ...extras(priority, node, destination, next),
      ];
    }
  } else badOption("table", `must be one of ${TABLES.join(", ")}, but is ${show(table)}.`);
}

/** One table of a solution in pieces, so that it may be longer than any string. Any `rounded` splits replace its own. */
export function tablePieces(solution: SolutionJSON, table: TableName, rounded?: Split[]): Iterable<string> {
  return csvPieces(rowsOf(solution, table, rounded));
}

/** One table of a solution. A name that a spreadsheet would run as a formula gets a leading apostrophe. */
export function writeCsv(solution: SolutionJSON, table: TableName): string {
  return [...tablePieces(solution, table)].join("");
}
