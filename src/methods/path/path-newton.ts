// A primal-dual interior-point method with column generation. docs/methods.md has the mathematics.

import type { WasmKernels } from "../../../build/bindings.js";
import type { Run } from "../../kernel/slices.js";
import { DROP_TOLERANCE, postsolvePaths } from "../../proof/postsolve.js";
import { type Certified, fill, type Routes } from "../../proof/routes.js";
import { type Ending, FINISHED, isUtility, type Job, STALLED, type UtilityJob } from "../job.js";
import { PathEngine } from "./engine.js";
import { takeStep } from "./step.js";
import type { StepPolicy } from "./step-policy.js";

/** A warm start with a greater gap is no better than a cold one. */
const WARM_ENOUGH = 0.3;
/** Iterations that may go to small sessions and small paths, once the gap is within the tolerance. */
const POLISH = 5;
/** Under this share of the tolerance, a path that was on its way out has gone. A small one that is left is needed. */
const POLISHED_GAP = 0.02;
/** A warm start is lifted as if its gap were at least this, since a gap of 0 would leave it on the boundary. */
const LEAST_WARM_GAP = 1e-12;
/** A gap fixes the rates to about its root. A session is settled within this many times that. */
const SETTLED = 5;
/** An iteration makes progress if it brings the gap under this share of the best so far. */
const GAP_PROGRESS = 0.95;
/** It also does if it brings the absolute gap under this share. */
const ABSOLUTE_PROGRESS = 0.5;
/** After so many idle iterations in all, pruning stops for good. The same paths could leave and join the master for ever. */
const PRUNING_PATIENCE = 4;

/** Starts from a warm-up of price-driven routing, which adds to the paths of the `seed`. */
export function* fromCold(job: Job, policy: StepPolicy, seed?: Routes): Run<Ending> {
  const engine = new PathEngine(job, policy, seed);
  return (yield* engine.startCold()) ? yield* follow(job, engine) : STALLED;
}

/** Starts from the paths and prices that `write` gives the master. */
export function* fromWarm(job: UtilityJob, policy: StepPolicy, write: (master: Routes) => void): Run<Ending> {
  const engine = new PathEngine(job, policy);
  write(engine.master);
  const gap = yield* engine.completeWarm();
  const isUnchanged = job.incumbent.isEnough(gap) && isSettled(job, engine);
  if (isUnchanged && (yield* tryPostsolve(job, { routes: engine.master, gap }, false))) return FINISHED;
  if (!(gap <= WARM_ENOUGH)) return STALLED;
  engine.startWarm(Math.max(gap, LEAST_WARM_GAP));
  return yield* follow(job, engine);
}

/** Starts from a routing of the demands and its prices, which are off by about that gap. */
export function fromNear(job: Job, policy: StepPolicy, routes: Routes, gap: number): Run<Ending> {
  const engine = new PathEngine(job, policy, routes);
  engine.startNear(routes, gap);
  return follow(job, engine);
}

/** Follows the central path. */
function* follow(job: Job, engine: PathEngine): Run<Ending> {
  const { settings, budget, incumbent, subproblem } = job;
  const { kernel, net } = job.network;
  const watch = new StallWatch();
  let polishing = 0;
  let hasTried = false;
  for (let steps = 0; ; steps++) {
    const gap = engine.certify(yield* engine.price());
    if (steps > 0) job.report?.();
    const idle = watch.idleIterations(gap, subproblem.kind === "min-cost" ? engine.mu : engine.master.absoluteGap);
    const isEnough = incumbent.isEnough(gap);
    if (isEnough && !isUtility(job)) return FINISHED;
    if (budget.exhaustion() || idle > engine.policy.patience || !(engine.mu > 0)) return STALLED;
    if (isEnough && isUtility(job) && (++polishing > POLISH || isSettled(job, engine))) {
      const isLastTry = polishing > POLISH || (hasTried && gap < POLISHED_GAP * settings.tolerance);
      hasTried = true;
      if (yield* tryPostsolve(job, { routes: engine.master, gap }, isLastTry)) return FINISHED;
      if (engine.certify(yield* engine.price()) === Infinity && budget.interruption()) return STALLED;
    }
    if (engine.isTailingOff(steps) && job.hasSuccessor("tailing-off")) return { reason: "tailing-off" };
    if (yield* engine.generateColumns(watch.mayPrune)) watch.resetStallCounter();
    if (!(yield* takeStep(engine, kernel.run as WasmKernels, net.ref))) return STALLED;
    budget.iterations++;
    if (budget.canPause) yield;
  }
}

class StallWatch {
  private gap = Infinity;
  private absoluteGap = Infinity;
  private idle = 0;
  private idleInAll = 0;

  get mayPrune(): boolean {
    return this.idleInAll < PRUNING_PATIENCE;
  }

  /** A growing master is no stall. */
  resetStallCounter(): void {
    this.idle = 0;
  }

  /** At a high alpha the gap can stand still while both its terms fall by many decades, which is progress too. */
  idleIterations(gap: number, absoluteGap: number): number {
    if (!(gap < GAP_PROGRESS * this.gap || absoluteGap < ABSOLUTE_PROGRESS * this.absoluteGap)) {
      this.idleInAll++;
      return ++this.idle;
    }
    this.gap = Math.min(this.gap, gap);
    this.absoluteGap = Math.min(this.absoluteGap, absoluteGap);
    this.idle = 0;
    return 0;
  }
}

/** Whether the small sessions are right too. The gap alone hardly sees them. */
function isSettled({ settings }: Job, { master }: PathEngine): boolean {
  return master.mismatch <= SETTLED * Math.sqrt(settings.tolerance);
}

/**
 * Gives the incumbent the point after postsolve, and says whether it did. It does not if that point has lost the tolerance,
 * or if it still has a path under the drop tolerance and there is another try to come.
 */
export function* tryPostsolve(job: UtilityJob, rough: Certified, isLastTry: boolean): Run<boolean> {
  const { network, prover, incumbent, settings } = job;
  if (settings.skipsPostsolve) {
    network.kernel.run.sumRates(rough.routes.ref);
    fill(network, rough.routes);
    incumbent.takePostsolved({ ...rough, gap: incumbent.gapOf(rough.routes) });
    return true;
  }
  const point = yield* postsolvePaths(prover, rough, settings.tolerance);
  if (!(incumbent.isEnough(point.gap) && (isLastTry || point.leastShare >= DROP_TOLERANCE))) return false;
  incumbent.takePostsolved(point);
  return true;
}
