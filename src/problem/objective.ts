// What each objective asks of a problem.
import { show, suggestion } from "../text.js";
import { invalid } from "./checks.js";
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

/** This waits for the solve, since a scenario may bring the demands. */
export function checkDemands({ shape: { objective }, maxRate }: Model): void {
  const f = carriesDemands(objective) ? maxRate.findIndex((demand) => demand > 1e30) : -1;
  if (f < 0) return;
  const fault = maxRate[f] === Infinity ? "is missing" : "is above 1e30";
  invalid(
    `sessions[${f}].maxRate`,
    `${fault}. "${objective}" carries every demand in full, so each session needs one.`,
  );
}
