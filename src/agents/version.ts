import { badOption } from "../errors.js";
import { show } from "../text.js";

/** Raise it with any change to a set-up, a report or what the messages mean. Those with no number are version 1. */
export const PROTOCOL_VERSION = 3;

/** Refuses a set-up or a report that this version did not make. */
export function checkVersion(place: string, what: "set-up" | "report", given: { version?: number }): void {
  if (typeof given !== "object" || given === null)
    badOption(place, `must be an agent's ${what}, but is ${show(given)}.`);
  const { version = 1 } = given;
  if (version === PROTOCOL_VERSION) return;
  badOption(
    place,
    `this ${what} is from another version of fairflow: its agent protocol is ${show(version)}, and this one is ` +
      `${PROTOCOL_VERSION}. Use one version for planAgents, every runAgent and collectReports.`,
  );
}
