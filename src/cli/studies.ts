// What the commands that study a network share.
import type { FailureKind, Finding, Plan } from "../analysis/findings.js";
import { amount, figure } from "../analysis/words.js";
import { planCapacity } from "../batch/index.js";
import { type Cell, csvPieces } from "../formats/write/pieces.js";
import type { Solution } from "../solver/types.js";
import type { PlanOptions } from "../studies/plan.js";
import type { StudyOptions } from "../studies/study.js";
import { counted } from "../text.js";
import { type Capacity, type SolvingFlags, solvingOptions } from "./flags.js";
import type { InputFlags, Loaded } from "./problem.js";
import { EXIT, interruptible, note, ProgressLine, warnings } from "./terminal.js";

export interface StudyFlags extends InputFlags, SolvingFlags {
  workers?: number;
  of?: FailureKind;
  add?: Capacity;
  step?: Capacity;
  json?: boolean;
  csv?: boolean;
  out?: string;
}

export function watched<Result>(
  what: string,
  flags: StudyFlags,
  work: (options: StudyOptions) => Promise<Result>,
): Promise<Result> {
  const progress = new ProgressLine();
  const onProgress = (done: number, total: number): void =>
    progress.update(`${done} of ${total} ${what}`, done / total);
  const options = { ...solvingOptions(flags), workers: flags.workers, onProgress };
  return interruptible((signal) => work({ ...options, signal })).finally(() => progress.clear());
}

/** Ctrl-C ends it at the best plan so far. */
export function watchedPlan({ problem }: Loaded, options: PlanOptions): Promise<Plan> {
  const progress = new ProgressLine();
  const onProgress: PlanOptions["onProgress"] = (done, total, { gap }) =>
    progress.update(`gap ${figure(gap, 2)}; ${done} of ${total} failures in this round`, done / total);
  return interruptible((signal) => planCapacity(problem, { ...options, signal, onProgress })).finally(() =>
    progress.clear(),
  );
}

/** A row for each item, under its keys in snake case. */
export function csvOf<Item>(items: Item[], keys: string[]): Iterable<string> {
  const cellOf = (value: unknown): Cell => (Array.isArray(value) ? value.join(" ") : (value as Cell));
  const headings = keys.map((key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
  return csvPieces([headings, ...items.map((item) => keys.map((key) => cellOf(item[key as keyof Item])))]);
}

/** A change under which the demands do not fit is a finding, and no fault. */
export function exitOf(base: Solution, findings: Finding[]): number {
  const short = [base, ...findings].filter(({ status }) => status !== "optimal" && status !== "infeasible").length;
  if (short > 0) note(`${counted(short, "solve")} stopped short of the tolerance.`);
  return short > 0 ? EXIT.stoppedShort : base.status === "infeasible" ? EXIT.infeasible : EXIT.optimal;
}

function medianCapacity({ problem }: Loaded): number {
  const capacities = Float64Array.from(problem.links, ({ capacity }) => capacity)
    .filter((capacity) => capacity > 0)
    .sort();
  return capacities[capacities.length >> 1] ?? 1;
}

/** A flag's capacity, with a warning if it is far from the network's for want of a unit. */
export function capacityOf(loaded: Loaded, flag: string, given: Capacity | undefined): number | undefined {
  const median = medianCapacity(loaded);
  if (given && given.unit !== loaded.unit && (given.value > 1000 * median || given.value < median / 1000))
    warnings.push(
      `${flag} is ${amount(given.value, given.unit)}, but the median capacity is ${amount(median, loaded.unit)}. Only one of them has a unit.`,
    );
  return given?.value;
}

/** By default an upgrade adds one more link of a middling size. */
export function capacityToAdd(loaded: Loaded, given: Capacity | undefined): number {
  const median = medianCapacity(loaded);
  if (!given) note(`an upgrade adds ${amount(median, loaded.unit)}, the median capacity. --add sets another.`);
  return capacityOf(loaded, "--add", given) ?? median;
}
