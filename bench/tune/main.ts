// Sets constants or switches engines off, and compares counted work and failures with the solver as it stands.
import { Command, Option } from "commander";
import { geometricMean, printTable, type Row } from "../harness.js";
import { type Case, casesOf, SUITE_NAMES, type SuiteName } from "./suites.js";
import type { Solve, Trial } from "./trial.js";
import { buildVariant } from "./variant.js";

/** Work under so many nanoseconds counts as this much. The fixed cost of a solve is not counted, and is about as great. */
const LEAST_WORK = 5e4;

const command = new Command("npm run tune --")
  .argument("[VARIANTS...]", 'each holds settings such as "FIRST_GAP=0.2 bush/engine:MOST_TRIALS=20 off=rough-bushes"')
  .addOption(new Option("--only <suites...>", "run only these").choices(SUITE_NAMES))
  .option("--seeds <N>", "the seeds of each suite", Number, 2)
  .parse();
const { only = SUITE_NAMES, seeds } = command.opts<{ only?: SuiteName[]; seeds: number }>();
if (!(Number.isInteger(seeds) && seeds > 0)) command.error("--seeds must be a whole number, 1 or more.");

const hasFailed = ({ ending }: Trial): boolean => ending !== "optimal" && ending !== "infeasible";
const isSame = (a: Trial, b: Trial): boolean => Boolean(a.bytes && b.bytes && Buffer.compare(a.bytes, b.bytes) === 0);
const run = (solve: Solve, cases: Case[]): Trial[] => cases.map(({ problem, options = {} }) => solve(problem, options));

function failuresOf(cases: Case[], trials: Trial[]): string[] {
  return trials.flatMap((trial, i) => (hasFailed(trial) ? [`${cases[i].name}: ${trial.ending}`] : []));
}

function enginesOf(trials: Trial[]): string {
  const names = trials.flatMap(({ engines }) => engines);
  return [...new Set(names)].map((name) => `${name} ${names.filter((own) => own === name).length}`).join(", ");
}

function compare(cases: Case[], before: Trial[], after: Trial[]): Row {
  const ratios = after.map(({ work }, i) => Math.max(LEAST_WORK, work) / Math.max(LEAST_WORK, before[i].work));
  const worst = ratios.indexOf(Math.max(...ratios));
  return {
    Failures: after.filter(hasFailed).length,
    Before: before.filter(hasFailed).length,
    "Other bits": after.filter((trial, i) => !isSame(trial, before[i])).length,
    "× work": geometricMean(ratios),
    Least: Math.min(...ratios),
    Most: ratios[worst],
    "Most on": ratios[worst] > 1 ? cases[worst].name : "",
  };
}

const build = (settings: string): Promise<Solve> =>
  buildVariant(settings).catch((error: Error) => command.error(error.message));

const present = await build("");
const variants = await Promise.all(command.args.map(build));
const suites = only.map((suite) => {
  const cases = casesOf(suite, seeds);
  return { suite, cases, trials: run(present, cases) };
});
printTable({
  title: "As it stands",
  rows: suites.map(({ suite, trials }) => ({
    Suite: suite,
    Problems: trials.length,
    Failures: trials.filter(hasFailed).length,
    "Engines that ran": enginesOf(trials),
  })),
  notes: suites.flatMap(({ cases, trials }) => failuresOf(cases, trials)),
});
for (const [i, solve] of variants.entries()) {
  const results = suites.map((own) => ({ ...own, after: run(solve, own.cases) }));
  printTable({
    title: command.args[i],
    rows: results.map(({ suite, cases, trials, after }) => ({ Suite: suite, ...compare(cases, trials, after) })),
    notes: results.flatMap(({ cases, after }) => failuresOf(cases, after)),
  });
}
