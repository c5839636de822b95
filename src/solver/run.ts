// One solve, from a model to an answer.

import { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { compile } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import type { MethodRun, WarmPoint } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { maximiseUtility } from "../objectives/utility.js";
import type { Model } from "../problem/model.js";
import { Prover } from "../proof/prover.js";
import { type Answer, readAnswer } from "./answer.js";
import { chosenMethod } from "./choice.js";
import { METHODS, refuseGivenPaths } from "./methods.js";

export interface Task {
  model: Model;
  settings: Settings;
  warm?: WarmPoint;
  /** When the solve began, by `performance.now()`. */
  began: number;
  /** Set for `runInSlices`. */
  canPause?: boolean;
}

export function* runMethod(kernel: Kernel, task: Task, ownRun?: MethodRun): Run<Answer> {
  const { model, settings, warm, began } = task;
  const { tolerance } = settings;
  refuseGivenPaths(model, settings.method);
  const methodRun = ownRun ?? (settings.method ? METHODS[settings.method].run : chosenMethod);
  kernel.store.release(0);
  const network = compile(model, kernel);
  const budget = new Budget(settings, began, task.canPause ?? false);
  if (settings.method === "distributed-newton") budget.sweeps = 0;
  const prover = new Prover(network, budget);
  const { point, shortfall, isCut } = yield* maximiseUtility({ network, settings, budget, prover, warm }, methodRun);
  const { gap } = point;
  const method = settings.method ?? (point.flows ? "bush-newton" : "path-newton");
  const status = gap <= tolerance && !isCut ? "optimal" : shortfall;
  return readAnswer(network, point, { status, method, iterations: budget.iterations, sweeps: budget.sweeps, gap });
}
