// What a report is given beside the solution.
import { badOption } from "../../errors.js";
import { isRecord } from "../../problem/checks.js";
import type { Solution } from "../../solver/types.js";
import { FAILURE_KINDS, type Failure, type FailureKind, type Failures, type Plan, type Upgrades } from "../findings.js";
import type { Unit } from "../words.js";
import type { Basis } from "./basis.js";

export interface ReportOptions extends Basis {
  title?: string;
  /** As `readNetwork` gives it. */
  unit?: Unit;
  /** The result of `solveFailures`, or a list of them. Or by what failed: such results, or their `failures`. */
  failures?: Failures | Failures[] | Partial<Record<FailureKind, Failure[] | Failures>>;
  /** The result of `rankUpgrades`. */
  upgrades?: Upgrades & { base: Solution; add: number };
  /** The result of `planCapacity`. */
  plan?: Plan;
  /** For the solves that the report itself makes: milliseconds for each. */
  timeLimit?: number;
}

function listFailures(given: unknown): unknown[] {
  if (!isRecord(given)) return Array.isArray(given) && !given[0]?.links ? given : [{ of: "links", failures: given }];
  if ("failures" in given) return [{ of: "links", ...given }];
  const studies = Object.entries(given).filter(([, own]) => own !== undefined);
  return studies.map(([of, own]) => ({ of, failures: isRecord(own) ? own.failures : own }));
}

/** Checks that each study is one, and lists those of failures. */
export function readStudies({ failures = [], upgrades, plan, date }: ReportOptions): Failures[] {
  const isListOfCases = (list: unknown): boolean =>
    Array.isArray(list) && list.every((own) => Array.isArray(own?.links));
  const studies = listFailures(failures) as Failures[];
  if (!studies.every((own) => FAILURE_KINDS.includes(own?.of) && isListOfCases(own.failures)))
    badOption("failures", "must be what solveFailures returned, or { links, nodes, risks } with any of those.");
  if (upgrades !== undefined && !(isListOfCases(upgrades?.upgrades) && upgrades.base && upgrades.add > 0))
    badOption("upgrades", "must be what rankUpgrades returned.");
  if (plan !== undefined && !(isListOfCases(plan?.additions) && isListOfCases(plan.unsurvivable)))
    badOption("plan", "must be what planCapacity returned.");
  if (date !== undefined && !(date instanceof Date && Number.isFinite(date.getTime())))
    badOption("date", "must be a valid Date.");
  return studies;
}
