// What each objective asks of a problem.
import { show, suggestion } from "../text.js";
import { invalid, LARGEST } from "./checks.js";
import type { Model } from "./model.js";
import { OBJECTIVES, type Objective } from "./types.js";

export const carriesDemands = (objective: Objective | undefined): boolean =>
  objective === "least-utilisation" || objective === "least-cost";

export function readObjective(given: unknown, { shape }: Model): void {
  const objective = OBJECTIVES.find((name) => name === given);
  if (!objective) {
    const hint = typeof given === "string" ? suggestion(given, OBJECTIVES) : "";
    invalid("objective", `must be one of ${OBJECTIVES.join(", ")}, but is ${show(given)}.${hint}`);
  }
  if (objective !== "utility") shape.objective = objective;
}

/** Refuses a `maxRate` that an objective which carries every demand in full cannot take. */
export function checkDemand(objective: Objective | undefined, f: number, demand: number): void {
  if (demand <= LARGEST || !carriesDemands(objective)) return;
  const fault = demand === Infinity ? "is missing" : "is above 1e30";
  invalid(
    `sessions[${f}].maxRate`,
    `${fault}. "${objective}" carries every demand in full, so each session needs one.`,
  );
}

/** This waits for the solve, since a scenario may bring the demands. */
export function checkDemands(objective: Objective | undefined, maxRate: ArrayLike<number>): void {
  if (!carriesDemands(objective)) return;
  for (let f = 0; f < maxRate.length; f++) if (maxRate[f] > LARGEST) checkDemand(objective, f, maxRate[f]);
}
