// One solve, from a model to an answer.
import type { Kernel } from "../kernel/kernel.js";
import { invalid } from "../problem/checks.js";
import { compile } from "../problem/compile.js";
import type { Model } from "../problem/model.js";
import { type Answer, readAnswer } from "../solution/answer.js";
import { Prover } from "../solution/prover.js";
import type { Method } from "../solution/types.js";
import { Budget, type Run } from "./budget.js";
import { distributedNewton } from "./distributed-newton.js";
import type { Job, Outcome } from "./job.js";
import type { Settings } from "./options.js";
import { pathNewton } from "./path-newton.js";
import { subgradient } from "./subgradient.js";
import type { WarmPoint } from "./warm-point.js";

const METHODS: Record<Method, (job: Job) => Run<Outcome>> = {
  "path-newton": pathNewton,
  "distributed-newton": distributedNewton,
  subgradient,
};

export interface Task {
  model: Model;
  settings: Settings;
  warm?: WarmPoint;
  /** When the solve began, by `performance.now()`. */
  began: number;
  /** Set for `runInSlices`. */
  canPause?: boolean;
}

export function refuseGivenPaths({ shape: { allowed } }: Model, method: Method): void {
  if (!allowed || method === "path-newton") return;
  const [f] = allowed.keys();
  invalid(`sessions[${f}].paths`, `${method} routes over all links and cannot keep to given paths. Use path-newton.`);
}

export function* runMethod(kernel: Kernel, task: Task, methodRun = METHODS[task.settings.method]): Run<Answer> {
  const { model, settings, warm, began } = task;
  const { method, tolerance } = settings;
  refuseGivenPaths(model, method);
  kernel.store.release(0);
  const network = compile(model, kernel);
  const budget = new Budget(settings, began, task.canPause ?? false);
  if (method === "distributed-newton") budget.sweeps = 0;
  const prover = new Prover(network);
  const { point, shortfall, isCut }: Outcome =
    network.sessionOrigin.length === 0
      ? { point: { routes: prover.found, gap: 0 }, shortfall: "stalled" }
      : yield* methodRun({ network, settings, budget, prover, warm });
  if (!point)
    invalid(
      "problem",
      "its utilities are beyond the range of floating point. Use a unit in which the capacities are near 1.",
    );
  const { routes, gap } = point;
  const status = gap <= tolerance && !isCut ? "optimal" : shortfall;
  return readAnswer(network, routes, { status, method, iterations: budget.iterations, sweeps: budget.sweeps, gap });
}

export function runToEnd<Result>(run: Run<Result>): Result {
  for (;;) {
    const step = run.next();
    if (step.done) return step.value;
  }
}

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 20;

export async function runInSlices<Result>(run: Run<Result>): Promise<Result> {
  for (let resumed = performance.now(); ; ) {
    const step = run.next();
    if (step.done) return step.value;
    if (performance.now() - resumed < SLICE) continue;
    await nextTurn();
    resumed = performance.now();
  }
}

/** A message, unlike a timer, is not slowed in a nested call or a background tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    if (typeof MessageChannel !== "function") return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}
