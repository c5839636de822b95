// One solve, from a model to an answer.

import { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { compile } from "../kernel/network.js";
import { Done, type Run } from "../kernel/slices.js";
import { pose } from "../kernel/subproblem.js";
import type { Job, MethodRun, Outcome, WarmPoint } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { leastCost } from "../objectives/least-cost.js";
import { leastUtilisation } from "../objectives/least-utilisation.js";
import { maxMin } from "../objectives/max-min.js";
import { maximiseUtility } from "../objectives/utility.js";
import type { Model } from "../problem/model.js";
import { carriesDemands, checkDemands } from "../problem/objective.js";
import { Prover } from "../proof/prover.js";
import type { Certified } from "../proof/routes.js";
import { type Answer, readAnswer } from "./answer.js";
import { chosenMethod, tiedMethod } from "./choice.js";
import { METHODS, refuseUnfit } from "./methods.js";

const SIMPLEX_ITERATIONS = 1_000_000;

export interface Task {
  model: Model;
  settings: Settings;
  warm?: WarmPoint;
  /** When the solve began, by `performance.now()`. */
  began: number;
  /** Set for `runInSlices`. */
  canPause?: boolean;
}

function solveObjective(job: Job, ownRun?: MethodRun): Run<Outcome> {
  const { method } = job.settings;
  if (job.network.net.sessions === 0)
    return new Done<Outcome>({ point: { routes: job.prover.found, gap: 0 }, shortfall: "stalled" });
  switch (job.network.model.shape.objective) {
    case "max-min":
      return maxMin(job);
    case "least-cost":
      return leastCost(job, tiedMethod(job));
    case "least-utilisation":
      return leastUtilisation(job, tiedMethod(job));
    default:
      return maximiseUtility(job, ownRun ?? (method ? METHODS[method].run : chosenMethod), tiedMethod);
  }
}

export function* runMethod(kernel: Kernel, task: Task, ownRun?: MethodRun): Run<Answer> {
  const { model, settings, warm, began } = task;
  refuseUnfit(model, settings.method);
  checkDemands(model);
  kernel.store.release(0);
  const compiled = compile(model, kernel);
  const network = carriesDemands(model.shape.objective)
    ? pose(compiled, { kind: "concurrent-flow", enough: 0 }, 0)
    : compiled;
  // An iteration of the simplex method is one search, and thousands of those are usual.
  const usual =
    model.shape.objective && settings.method !== "bush-newton"
      ? SIMPLEX_ITERATIONS
      : METHODS[settings.method ?? "path-newton"].maxIterations;
  const budget = new Budget(settings, began, task.canPause ?? false, settings.maxIterations ?? usual);
  if (settings.method === "distributed-newton") budget.sweeps = 0;
  const prover = new Prover(network, budget);
  const outcome = yield* solveObjective({ network, settings, budget, prover, warm }, ownRun);
  const point = outcome.point as Certified;
  const method = settings.method ?? ((point.flows ?? prover.best?.flows) ? "bush-newton" : "path-newton");
  const status = point.gap <= settings.tolerance && !outcome.isCut ? "optimal" : outcome.shortfall;
  return readAnswer(network, point, outcome, { status, method, iterations: budget.iterations, sweeps: budget.sweeps });
}
