// fairflow failures, upgrades and report.
import { basename } from "node:path";
import type { FailureKind, Finding } from "../analysis/findings.js";
import { atFullDemand } from "../analysis/growth.js";
import { byHarm, rankingOfFailures, rankingOfUpgrades } from "../analysis/rankings.js";
import { readingOf, verdictOf } from "../analysis/verdict.js";
import { amount } from "../analysis/words.js";
import { rankUpgrades, solveFailures } from "../batch/index.js";
import type { StudyOptions } from "../batch/study.js";
import { type Cell, csvPieces } from "../formats/write/pieces.js";
import { summaryOf } from "../solver/solution.js";
import type { Solution } from "../solver/types.js";
import { counted, printable } from "../text.js";
import { type Capacity, type SolvingFlags, solvingOptions } from "./flags.js";
import { nameOf } from "./input.js";
import { checkTargets, jsonLine, print, replaceFiles } from "./output.js";
import { type InputFlags, type Loaded, loadProblem } from "./problem.js";
import { describeRanking, MOST_ROWS } from "./summary.js";
import { EXIT, interruptible, note, ProgressLine, warnings } from "./terminal.js";

interface Flags extends InputFlags, SolvingFlags {
  workers?: number;
  of?: FailureKind;
  add?: Capacity;
  json?: boolean;
  csv?: boolean;
}

function watched<Result>(
  what: string,
  flags: Flags,
  work: (options: StudyOptions) => Promise<Result>,
): Promise<Result> {
  const progress = new ProgressLine();
  const onProgress = (done: number, total: number): void =>
    progress.update(`${done} of ${total} ${what}`, done / total);
  const options = { ...solvingOptions(flags), workers: flags.workers, onProgress };
  return interruptible((signal) => work({ ...options, signal })).finally(() => progress.clear());
}

function tableOf<Item extends Finding>(items: Item[], own: (keyof Item & string)[]): Iterable<string> {
  const keys: (keyof Item & string)[] = [
    "name",
    "links",
    "from",
    "to",
    ...own,
    "utilisation",
    "status",
    "value",
    "bound",
    "gap",
  ];
  const cellOf = (value: unknown): Cell => (Array.isArray(value) ? value.join(" ") : (value as Cell));
  const headings = keys.map((key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
  return csvPieces([headings, ...items.map((item) => keys.map((key) => cellOf(item[key])))]);
}

/** A change under which the demands do not fit is a finding, and no fault. */
function exitOf(base: Solution, findings: Finding[]): number {
  const short = [base, ...findings].filter(({ status }) => status !== "optimal" && status !== "infeasible").length;
  if (short > 0) note(`${counted(short, "solve")} stopped short of the tolerance.`);
  return short > 0 ? EXIT.stoppedShort : base.status === "infeasible" ? EXIT.infeasible : EXIT.optimal;
}

/** By default an upgrade adds one more link of a middling size. */
function capacityToAdd({ problem, unit }: Loaded, given: Capacity | undefined): number {
  const capacities = Float64Array.from(problem.links, ({ capacity }) => capacity)
    .filter((capacity) => capacity > 0)
    .sort();
  const median = capacities[capacities.length >> 1] ?? 1;
  if (!given) note(`an upgrade adds ${amount(median, unit)}, the median capacity. --add sets another.`);
  else if (given.unit !== unit && (given.value > 1000 * median || given.value < median / 1000))
    warnings.push(
      `--add is ${amount(given.value, given.unit)}, but the median capacity is ${amount(median, unit)}. Only one of them has a unit.`,
    );
  return given?.value ?? median;
}

export async function failuresCommand(files: string[], flags: Flags): Promise<number> {
  const { problem, unit } = await loadProblem(files, flags);
  const { of = "links", timeLimit } = flags;
  const { base, failures } = await watched("failures", flags, (options) => solveFailures(problem, { ...options, of }));
  if (flags.json) await print([jsonLine({ base: summaryOf(base), failures })]);
  else if (flags.csv) await print(tableOf(byHarm(failures, base), ["trafficLost", "cutOff"]));
  else {
    const reading = await readingOf(problem, base, { unit, timeLimit });
    await print([describeRanking(reading, rankingOfFailures(failures, of, reading, MOST_ROWS))]);
  }
  return exitOf(base, failures);
}

export async function upgradesCommand(files: string[], flags: Flags): Promise<number> {
  const loaded = await loadProblem(files, flags);
  const { problem, unit } = loaded;
  const add = capacityToAdd(loaded, flags.add);
  const { base, ...found } = await watched("upgrades", flags, (options) => rankUpgrades(problem, { ...options, add }));
  const all = [...(found.together ? [found.together] : []), ...found.upgrades];
  if (flags.json) await print([jsonLine({ base: summaryOf(base), ...found })]);
  else if (flags.csv) await print(tableOf(all, ["helps", "trafficGained"]));
  else {
    const reading = await readingOf(problem, base, { unit, timeLimit: flags.timeLimit });
    await print([describeRanking(reading, rankingOfUpgrades(found, add, reading, MOST_ROWS))]);
  }
  return exitOf(base, all);
}

export async function reportCommand(files: string[], flags: Flags & { out?: string; title?: string }): Promise<number> {
  const loaded = await loadProblem(files, flags);
  const { problem, unit } = loaded;
  const { out, timeLimit, of = "links", title = `Network report: ${basename(nameOf(files[0]))}` } = flags;
  const target = out === "-" ? undefined : out;
  checkTargets(target === undefined ? [] : [target], loaded.paths);
  const add = capacityToAdd(loaded, flags.add);
  const failuresOf = (kind: FailureKind): ReturnType<typeof solveFailures> =>
    watched("failures", flags, (options) => solveFailures(problem, { ...options, of: kind }));
  const { base, failures: first } = await failuresOf(of);
  const hasRisks = !flags.of && problem.links.some(({ risks, capacity }) => risks?.length && capacity > 0);
  const failures = { [of]: first, ...(hasRisks && { risks: (await failuresOf("risks")).failures }) };
  // Where all the demand is carried, an upgrade can only give room to grow.
  const { kind, headline } = verdictOf(await readingOf(problem, base, { unit, timeLimit }));
  const isForRoom = kind === "fits" && !base.objective?.startsWith("least-");
  const { workers, tolerance } = flags;
  const upgrades = await watched("upgrades", isForRoom ? { workers, tolerance, timeLimit } : flags, (options) =>
    rankUpgrades(isForRoom ? atFullDemand(problem) : problem, { ...options, add }),
  );
  const { writeReport } = await import("../analysis/index.js");
  const page = await writeReport(problem, base, {
    title,
    unit,
    warnings,
    failures,
    upgrades: { ...upgrades, add },
    timeLimit,
  });
  if (target !== undefined) replaceFiles([[target, [page]]]);
  await print([target === undefined ? page : `${headline}\nThe report is in ${printable(target)}.\n`]);
  return exitOf(base, [...Object.values(failures).flat(), ...upgrades.upgrades]);
}
