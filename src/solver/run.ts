// One solve, from a model to an answer.

import { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { compile, type Network } from "../kernel/network.js";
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
import { Log } from "../subproblems/log.js";
import type { Context, Turn } from "../subproblems/solve.js";
import { counted } from "../text.js";
import { type Answer, readAnswer } from "./answer.js";
import { solveClasses } from "./classes.js";
import { defaultIterations, refuseUnfit } from "./methods.js";

export interface Task extends Partial<Pick<Context, "turns" | "engines">> {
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

function* solveModel(kernel: Kernel, task: Task, budget: Budget): Run<Answer> {
  const { model, settings, warm, engines } = task;
  kernel.team?.check();
  kernel.store.release(0);
  const network = compile(model, kernel);
  const log = settings.log && new Log(settings.log, budget);
  const turns: Turn[] = [];
  log?.write(describeProblem(network));
  const outcome = yield* solveObjective({ network, settings, budget, turns, log, engines }, warm);
  log?.write(describeOutcome(outcome, budget));
  task.turns?.push(...turns);
  kernel.team?.check();
  const method = settings.method ?? (outcome.isByBushes ? "bush-newton" : "path-newton");
  return readAnswer(network, outcome, { method, turns }, budget);
}

/** The log's first line. It counts the links that are up, and the sessions that can have a rate. */
function describeProblem({ model, net }: Network): string {
  const sizes = [counted(net.nodes, "node"), counted(net.links, "link"), counted(net.sessions, "session")];
  return `Objective ${model.shape.objective ?? "utility"}: ${sizes.join(", ")}`;
}

function describeOutcome({ status, value, bound, point }: Outcome, { iterations, elapsed }: Budget): string {
  const figures = `value ${value.toExponential(7)}, bound ${bound.toExponential(7)}, gap ${point.gap.toExponential(1)}`;
  return `Status ${status}: ${figures}, after ${counted(iterations, "iteration")} and ${elapsed.toFixed(1)} ms`;
}
