// The least capacity to buy, so that all the demands fit after any one failure.
import type { Addition, FailureKind, Plan } from "../analysis/findings.js";
import { atFullDemand } from "../analysis/growth.js";
import { sumOf } from "../analysis/totals.js";
import type { Terms } from "../batch/options.js";
import { badOption, fail } from "../errors.js";
import { loadKernel } from "../kernel/kernel.js";
import { findCutOff } from "../planning/cut-off.js";
import { invalid, isRecord, isWeight, WEIGHT } from "../problem/checks.js";
import type { NamedModel } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import { type WithLists, withLists } from "../problem/rows.js";
import type { ProblemInput, ReadonlyProblem } from "../problem/types.js";
import { show, suggestion } from "../text.js";
import { casesOf, readKind } from "./cases.js";
import { Planner, type PlannerOptions } from "./planner.js";
import { readStudyOptions, type StudyOptions } from "./study.js";

export interface PlanOptions extends PlannerOptions {
  /** What fails. Default `links`: each link with its reverse. */
  of?: FailureKind;
}

const KEYS = ["of", "step", "tolerance", "workers", "timeLimit", "maxIterations", "signal", "onProgress"];
/**
 * The most circuits in a plan. The master's basis inverse is dense, and so is the table of what each failure needs on
 * each circuit.
 */
const MAX_CIRCUITS = 5000;

function readPlanOptions(options: PlanOptions): Terms {
  if (!isRecord(options as unknown)) badOption("options", `must be an object, but is ${show(options)}.`);
  for (const key of Object.keys(options).filter((own) => !KEYS.includes(own)))
    badOption("options", `unknown key ${show(key)}.${suggestion(key, KEYS) || ` The keys are ${KEYS.join(", ")}.`}`);
  const { of, step, ...shared } = options;
  if (step !== undefined && !isWeight(step)) badOption("step", `must be ${WEIGHT}, but is ${show(step)}.`);
  return readStudyOptions(shared as StudyOptions);
}

function readDemands(problem: ReadonlyProblem): NamedModel {
  const { maxRate } = readProblem(problem).model;
  const f = maxRate.findIndex((demand) => demand > 1e30);
  if (f < 0) return readProblem(atFullDemand(problem));
  const fault = maxRate[f] === Infinity ? "is missing" : "is above 1e30";
  invalid(`sessions[${f}].maxRate`, `${fault}. A plan makes room for given demands, so every session needs one.`);
}

/** A link and its reverse are paid for once: at the greater of the prices that they state. */
function priceOf({ links }: ReadonlyProblem, circuit: number[]): number {
  const stated = circuit.flatMap((l) => links[l].upgradeCost ?? []);
  return stated.length > 0 ? Math.max(...stated) : 1;
}

/** The cheapest capacity to add, so that every session's `maxRate` fits as the network is and after any one failure. */
export async function planCapacity(given: ProblemInput, options: PlanOptions = {}): Promise<Plan> {
  const terms = readPlanOptions(options);
  const of = readKind(options.of);
  const problem = withLists(given);
  const named = readDemands(problem);
  const { model } = named;
  const upgradable = casesOf(named, "links");
  const circuits = upgradable.map(({ links }) => links);
  if (circuits.length > MAX_CIRCUITS)
    fail(
      "too-large",
      "links",
      `are ${circuits.length}, each with its reverse; the limit for a plan is ${MAX_CIRCUITS}.`,
    );
  const costs = Float64Array.from(circuits, (circuit) => priceOf(problem, circuit));
  const cases = of === "links" ? upgradable : casesOf(named, of);
  const failures = cases.map(({ links }) => links);

  const planner = new Planner(await loadKernel(), model, terms, options);
  const { unreachable, cutOff } = findCutOff(model, failures);
  const { status, value, bound, gap, ...found } = await planner.plan({
    circuits,
    costs,
    failures: [[], ...failures],
    isSurvivable: [true, ...cutOff.map((lost) => lost.length === 0)],
  });

  const additions = upgradable.flatMap((circuit, c): Addition[] => {
    const add = found.additions[c];
    return add > 0 ? [{ ...circuit, add, cost: add * costs[c] }] : [];
  });
  const unsurvivable = cases.flatMap((each, k) => {
    const trafficLost = sumOf(cutOff[k].map((f) => model.maxRate[f]));
    return cutOff[k].length > 0 ? [{ ...each, cutOff: cutOff[k].length, trafficLost }] : [];
  });
  return {
    status,
    value,
    bound,
    gap,
    additions: additions.sort((a, b) => b.cost - a.cost),
    unsurvivable: unsurvivable.sort((a, b) => b.trafficLost - a.trafficLost),
    of,
    failures: cases.length,
    unreachable: unreachable.length,
    ...(options.step !== undefined && { step: options.step }),
  };
}

/** A copy of the problem with the plan's capacity added. Columns become lists. */
export function applyPlan<Given extends ReadonlyProblem>(problem: Given, plan: Pick<Plan, "additions">): Given;
export function applyPlan<Given extends ProblemInput>(problem: Given, plan: Pick<Plan, "additions">): WithLists<Given>;
export function applyPlan(given: ProblemInput, { additions }: Pick<Plan, "additions">): ReadonlyProblem {
  const problem = withLists(given);
  const added = new Map(additions.flatMap(({ links, add }) => links.map((l) => [l, add])));
  const links = problem.links.map((link, l) => ({ ...link, capacity: link.capacity + (added.get(l) ?? 0) }));
  return { ...problem, links };
}
