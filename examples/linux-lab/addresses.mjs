// The lab's network, and the addresses that it has inside its namespaces.
import { readFileSync } from "node:fs";

export const problem = JSON.parse(readFileSync(new URL("network.json", import.meta.url), "utf8"));
export const ids = [...new Set(problem.links.map(({ from }) => from))];

/** The nodes talk to each other on this UDP port. */
export const CONTROL_PORT = 7400;

/** The UDP port to which session f sends. */
export const portOf = (f) => 7500 + f;

/** The address to which traffic for a node is sent. */
export const addressOf = (id) => `10.0.0.${ids.indexOf(id) + 1}`;

/** A node's end of the link to a neighbour. */
export const deviceTo = (neighbour) => `to${ids.indexOf(neighbour)}`;

/** The address of that end. */
export function endOf(id, neighbour) {
  const [own, other] = [id, neighbour].map((each) => ids.indexOf(each) + 1);
  return `10.${Math.min(own, other)}.${Math.max(own, other)}.${own}`;
}
