// What the tables of failures and of upgrades share.
import type { FailureKind, Finding } from "../findings.js";
import { sumOf } from "../totals.js";
import type { Figures, Reading } from "../verdict.js";
import { amount, type Column, FITS, figure } from "../words.js";

export const FAILURE_NOUNS: Record<FailureKind, string> = {
  links: "link failure",
  nodes: "node failure",
  risks: "shared-risk failure",
};

/** A change of traffic, or 0 if it is within what the proofs leave open. */
export function notable(change: number, { gap, rates }: Figures, total = sumOf(rates)): number {
  return Math.abs(change) > Math.max(1e-5, 3 * gap) * total ? change : 0;
}

export const isOverloaded = ({ utilisation }: Finding): boolean => utilisation > FITS;

/** A column for the objective's own value, where that is neither traffic nor utilisation. */
export function valueColumn({ problem, unit }: Reading): Column<Finding> | undefined {
  if (problem.objective === "max-min") return ["Lowest level", ({ value }) => amount(value, unit)];
  if (problem.objective !== "least-cost") return undefined;
  return ["Cost", ({ status, value }) => (status === "infeasible" ? "does not fit" : figure(value, 5))];
}
