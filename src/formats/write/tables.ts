// A solution as CSV tables.

import Papa from "papaparse";
import { badOption } from "../../errors.js";
import type { NodeId } from "../../problem/types.js";
import type { SolutionJSON } from "../../solver/types.js";
import { show } from "../../text.js";

export const TABLES = ["sessions", "links", "paths", "splits"] as const;

export type TableName = (typeof TABLES)[number];

/** The share of the traffic for `destination` that `node` sends over one of its links. */
export interface Split {
  node: NodeId;
  destination: NodeId;
  /** The link's index, and the node that it leads to. */
  link: number;
  next: NodeId;
  rate: number;
  share: number;
}

/** Each node's split ratios by destination. Forwarding by them gives the solution's link loads. */
export function splitRatios({ sessions, links }: SolutionJSON): Split[] {
  const groups = new Map<string, Map<number, Split>>();
  for (const { destination, paths } of sessions) {
    for (const path of paths) {
      for (const link of path.links) {
        const { from: node, to: next } = links[link];
        const key = JSON.stringify([String(node), String(destination)]);
        const group = groups.get(key) ?? new Map<number, Split>();
        const split = group.get(link) ?? { node, destination, link, next, rate: 0, share: 0 };
        split.rate += path.rate;
        groups.set(key, group.set(link, split));
      }
    }
  }
  return [...groups.keys()].sort().flatMap((key) => {
    const splits = [...(groups.get(key)?.values() ?? [])];
    const total = splits.reduce((sum, { rate }) => sum + rate, 0);
    return splits.map((split) => ({ ...split, share: split.rate / total }));
  });
}

type Cell = string | number | boolean | undefined;

function rowsOf(solution: SolutionJSON, table: TableName): Cell[][] {
  const { sessions, links, nodes = [] } = solution;
  const labels = new Map(nodes.flatMap(({ id, label }) => (label === undefined ? [] : [[String(id), label]])));
  // The columns of node labels come last, and only where nodes have labels.
  const labelled = (...ids: NodeId[]): Cell[] => (labels.size > 0 ? ids.map((id) => labels.get(String(id))) : []);
  const headings = (text: string, ...ends: string[]): Cell[] => [
    ...text.split(" "),
    ...(labels.size > 0 ? ends.map((end) => `${end}_label`) : []),
  ];
  switch (table) {
    case "sessions":
      return [
        headings("session id label source destination rate paths unreachable", "source", "destination"),
        ...sessions.map((s, f) => [
          f,
          s.id,
          s.label,
          s.source,
          s.destination,
          s.rate,
          s.paths.length,
          s.unreachable ?? false,
          ...labelled(s.source, s.destination),
        ]),
      ];
    case "links":
      return [
        headings("link id label from to capacity load utilisation price", "from", "to"),
        ...links.map((k, l) => [
          l,
          k.id,
          k.label,
          k.from,
          k.to,
          k.capacity,
          k.load,
          k.capacity > 0 ? k.load / k.capacity : 0,
          k.price,
          ...labelled(k.from, k.to),
        ]),
      ];
    case "paths":
      return [
        headings("session source destination rate share links nodes", "source", "destination"),
        ...sessions.flatMap(({ source, destination, rate, paths }, f) =>
          paths.map((path) => {
            const route = [source, ...path.links.map((l) => links[l].to)].join(" > ");
            return [
              f,
              source,
              destination,
              path.rate,
              path.rate / rate,
              path.links.join(" "),
              route,
              ...labelled(source, destination),
            ];
          }),
        ),
      ];
    case "splits":
      return [
        headings("node destination link next rate share", "node", "destination", "next"),
        ...splitRatios(solution).map((s) => [
          s.node,
          s.destination,
          s.link,
          s.next,
          s.rate,
          s.share,
          ...labelled(s.node, s.destination, s.next),
        ]),
      ];
    default:
      badOption("table", `must be one of ${TABLES.join(", ")}, but is ${show(table)}.`);
  }
}

/** One table of a solution. A name that a spreadsheet would run as a formula gets a leading apostrophe. */
export function writeCsv(solution: SolutionJSON, table: TableName): string {
  return `${Papa.unparse(rowsOf(solution, table), { newline: "\n", escapeFormulae: /^(\s*[=+\-@＝＋－＠]|[\t\r])/ })}\n`;
}
