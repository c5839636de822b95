// One solve, from a model to an answer.

import { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { compile } from "../kernel/network.js";
import { Done, type Run } from "../kernel/slices.js";
import type { WarmPoint } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { leastCost } from "../objectives/least-cost.js";
import { leastUtilisation } from "../objectives/least-utilisation.js";
import { maxMin } from "../objectives/max-min.js";
import type { Outcome } from "../objectives/outcome.js";
import { maximiseUtility } from "../objectives/utility.js";
import type { Model } from "../problem/model.js";
import { checkDemands } from "../problem/objective.js";
import { createRoutes } from "../proof/routes.js";
import type { Context } from "../subproblems/solve.js";
import { type Answer, readAnswer } from "./answer.js";
import { solveClasses } from "./classes.js";
import { defaultIterations, refuseUnfit } from "./methods.js";

export interface Task extends Pick<Context, "turns" | "engines"> {
  model: Model;
  settings: Settings;
  warm?: WarmPoint;
  /** When the solve began, by `performance.now()`. */
  began: number;
  /** Set for `runInSlices`. */
  canPause?: boolean;
}

const LINEAR_OBJECTIVES = { "max-min": maxMin, "least-cost": leastCost, "least-utilisation": leastUtilisation };

function solveObjective(context: Context, warm?: WarmPoint): Run<Outcome> {
  const { network } = context;
  const { objective } = network.model.shape;
  if (network.net.sessions > 0)
    return objective ? LINEAR_OBJECTIVES[objective](context) : maximiseUtility(context, warm);
  const point = { routes: createRoutes(network, 0, 0), gap: 0 };
  return new Done<Outcome>({ status: "optimal", objective, point, value: 0, bound: 0, isByBushes: false });
}

export function runMethod(kernel: Kernel, task: Task): Run<Answer> {
  const { model, settings, began, canPause = false } = task;
  refuseUnfit(model, settings.method);
  checkDemands(model);
  const budget = new Budget(
    settings,
    began,
    canPause,
    settings.maxIterations ?? defaultIterations(model, settings.method),
  );
  if (settings.method === "distributed-newton") budget.sweeps = 0;
  if (!model.shape.priority) return solveModel(kernel, task, budget);
  return solveClasses(model, settings, (own, its) =>
    solveModel(kernel, { ...task, model: own, settings: its, warm: undefined }, budget),
  );
}

function* solveModel(kernel: Kernel, { model, settings, warm, turns, engines }: Task, budget: Budget): Run<Answer> {
  kernel.team?.check();
  kernel.store.release(0);
  const network = compile(model, kernel);
  const outcome = yield* solveObjective({ network, settings, budget, turns, engines }, warm);
  kernel.team?.check();
  const method = settings.method ?? (outcome.isByBushes ? "bush-newton" : "path-newton");
  return readAnswer(network, outcome, method, budget);
}
