// fairflow report.
import { basename } from "node:path";
import type { FailureKind, Plan } from "../analysis/findings.js";
import { atFullDemand } from "../analysis/growth.js";
import { composeReport } from "../analysis/report/report.js";
import { readingOf, verdictOf } from "../analysis/verdict.js";
import { rankUpgrades, solveFailures } from "../batch/index.js";
import { FairflowError } from "../errors.js";
import { printable } from "../text.js";
import { nameOf } from "./input.js";
import { checkTargets, print, replaceFiles } from "./output.js";
import { type Loaded, loadProblem } from "./problem.js";
import { capacityOf, capacityToAdd, exitOf, type StudyFlags, watched, watchedPlan } from "./studies.js";
import { note, warnings } from "./terminal.js";

/** Milliseconds for the plan, unless --time-limit gives others. It survives wherever it stops. */
const PLAN_TIME = 10_000;

/** Nothing where a session has no demand, or the network is past a plan's limit. */
async function planOf(loaded: Loaded, flags: StudyFlags): Promise<Plan | undefined> {
  const { of, workers, timeLimit = PLAN_TIME } = flags;
  if (!flags.step && loaded.problem.sessions.some(({ maxRate = Infinity }) => maxRate > 1e30)) return undefined;
  try {
    const plan = await watchedPlan(loaded, { of, workers, timeLimit, step: capacityOf(loaded, "--step", flags.step) });
    if (plan.status === "cancelled") throw new DOMException("interrupted", "AbortError");
    return plan;
  } catch (error) {
    if (!(error instanceof FairflowError && error.code === "too-large")) throw error;
    return void note(`the report has no plan, since ${error.place} ${error.reason}`);
  }
}

/** The command line's options as they were typed: all that follows the command, but for the files. */
function typedOptions(files: string[]): string[] {
  const typed = process.argv.slice(process.argv.indexOf("report", 2) + 1);
  for (const file of files) typed.splice(typed.indexOf(file), 1);
  return typed.map((word) => (/\s/.test(word) ? JSON.stringify(word) : word));
}

export async function reportCommand(files: string[], flags: StudyFlags & { title?: string }): Promise<number> {
  const loaded = await loadProblem(files, flags);
  const { problem, unit, notes, defaults, paths } = loaded;
  const { out, timeLimit, of = "links", title = `Network report: ${basename(nameOf(files[0]))}` } = flags;
  const target = out === "-" ? undefined : out;
  checkTargets(target === undefined ? [] : [target], paths);
  const add = capacityToAdd(loaded, flags.add);
  const failuresOf = (kind: FailureKind): ReturnType<typeof solveFailures> =>
    watched("failures", flags, (options) => solveFailures(problem, { ...options, of: kind }));
  const failures = [await failuresOf(of)];
  const [{ base }] = failures;
  const hasRisks = problem.links.some(({ risks, capacity }) => risks?.length && capacity > 0);
  if (hasRisks && !flags.of) failures.push(await failuresOf("risks"));
  // Where all the demand is carried, an upgrade can only give room to grow.
  const { kind } = verdictOf(await readingOf(problem, base, { unit, timeLimit }));
  const isForRoom = kind === "fits" && !base.objective?.startsWith("least-");
  const { workers, tolerance } = flags;
  const upgrades = await watched("upgrades", isForRoom ? { workers, tolerance, timeLimit } : flags, (options) =>
    rankUpgrades(isForRoom ? atFullDemand(problem) : problem, { ...options, add }),
  );
  const studies = { failures, upgrades, plan: await planOf(loaded, flags) };
  const basis = { files: paths.map(nameOf), options: typedOptions(files), notes, warnings, defaults };
  const { page, headline } = await composeReport(problem, base, { title, unit, timeLimit, ...studies, ...basis });
  if (target !== undefined) replaceFiles([[target, [page]]]);
  await print([target === undefined ? page : `${printable(headline)}\nThe report is in ${printable(target)}.\n`]);
  return exitOf(base, [...failures.flatMap((found) => found.failures), ...upgrades.upgrades]);
}
