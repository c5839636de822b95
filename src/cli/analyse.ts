// fairflow failures, upgrades and plan.
import { byHarm, failuresSection } from "../analysis/sections/failures.js";
import { planSection } from "../analysis/sections/plan.js";
import { upgradesSection } from "../analysis/sections/upgrades.js";
import { readingOf } from "../analysis/verdict.js";
import { figure, linkName, namer } from "../analysis/words.js";
import { applyPlan, rankUpgrades, solveFailures } from "../batch/index.js";
import { badOption } from "../errors.js";
import { problemPieces } from "../formats/write/pieces.js";
import { summaryOf } from "../solver/solution.js";
import { counted, printable } from "../text.js";
import { checkTargets, jsonLine, print, replaceFiles } from "./output.js";
import { loadProblem } from "./problem.js";
import { capacityOf, capacityToAdd, csvOf, exitOf, type StudyFlags, watched, watchedPlan } from "./studies.js";
import { describeSection, describeStudy, MOST_ROWS } from "./summary.js";
import { EXIT, note } from "./terminal.js";

const CASE = ["name", "links", "from", "to"] as const;
const FIGURES = ["utilisation", "status", "value", "bound", "gap"] as const;
const ECMP = ["ecmpUtilisation", "fullestLink", "fullestLinkName"] as const;
/** A plan is of use only whole, so it gets more of the screen. */
const PLAN_ROWS = 40;

const lostKey = (priority: number): string => `trafficLostPriority_${priority}`;

export async function failuresCommand(files: string[], flags: StudyFlags): Promise<number> {
  const { problem, unit } = await loadProblem(files, flags);
  const { of, timeLimit } = flags;
  const { base, ...found } = await watched("failures", flags, (options) => solveFailures(problem, { ...options, of }));
  if (flags.json) await print([jsonLine({ base: summaryOf(base), ...found })]);
  else if (flags.csv) {
    const nameOf = namer(problem.nodes);
    const rows = byHarm(found.failures, base).map((own) => ({
      ...own,
      ...Object.fromEntries(own.classes?.map(({ priority, trafficLost }) => [lostKey(priority), trafficLost]) ?? []),
      fullestLinkName: own.fullestLink === undefined ? undefined : linkName(problem, own.fullestLink, nameOf),
    }));
    const losses = base.classes?.map(({ priority }) => lostKey(priority)) ?? [];
    await print(csvOf(rows, [...CASE, "trafficLost", "cutOff", ...FIGURES, ...ECMP, ...losses]));
  } else {
    const reading = await readingOf(problem, base, { unit, timeLimit });
    await print([describeStudy(reading, failuresSection(found, reading, MOST_ROWS))]);
  }
  return exitOf(base, found.failures);
}

export async function upgradesCommand(files: string[], flags: StudyFlags): Promise<number> {
  const loaded = await loadProblem(files, flags);
  const { problem, unit } = loaded;
  const add = capacityToAdd(loaded, flags.add);
  const { base, ...found } = await watched("upgrades", flags, (options) => rankUpgrades(problem, { ...options, add }));
  const all = [...(found.together ? [found.together] : []), ...found.upgrades];
  if (flags.json) await print([jsonLine({ base: summaryOf(base), ...found })]);
  else if (flags.csv) await print(csvOf(all, [...CASE, "helps", "trafficGained", ...FIGURES]));
  else {
    const reading = await readingOf(problem, base, { unit, timeLimit: flags.timeLimit });
    await print([describeStudy(reading, upgradesSection(found, reading, MOST_ROWS))]);
  }
  return exitOf(base, all);
}

export async function planCommand(files: string[], flags: StudyFlags): Promise<number> {
  const { of, tolerance, timeLimit, maxIterations, workers, out, json, csv } = flags;
  if (out === "-" && (json || csv)) badOption("out", "is standard output, where the plan goes. Name a file.");
  const loaded = await loadProblem(files, { ...flags, required: ["upgradeCost"] });
  const { problem, unit } = loaded;
  checkTargets(out === undefined || out === "-" ? [] : [out], loaded.paths);
  const step = capacityOf(loaded, "--step", flags.step);
  const plan = await watchedPlan(loaded, { of, step, tolerance, timeLimit, maxIterations, workers });
  const upgraded = problemPieces({ ...applyPlan(problem, plan), unit });
  if (out === "-") await print(upgraded);
  else if (json) await print([jsonLine(plan)]);
  else if (csv) await print(csvOf(plan.additions, [...CASE, "add", "cost"]));
  else await print([describeSection(planSection(plan, problem, unit, PLAN_ROWS))]);
  if (out !== undefined && out !== "-") {
    replaceFiles([[out, upgraded]]);
    note(`the upgraded network is in ${printable(out)}.`);
  }
  if ((csv || out === "-") && plan.unsurvivable.length > 0)
    note(`no capacity helps in ${counted(plan.unsurvivable.length, "failure")}, where sessions are cut off.`);
  if (plan.status === "optimal" || plan.status === "rounded") return EXIT.optimal;
  note(`stopped short of the tolerance (${plan.status}), at gap ${figure(plan.gap, 2)}. The plan still survives.`);
  return EXIT.stoppedShort;
}
