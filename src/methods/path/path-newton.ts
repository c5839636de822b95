// A primal-dual interior-point method with column generation. docs/methods.md has the mathematics.

import { UTILITY } from "../../../assembly/problem/kind.js";
import type { WasmKernels } from "../../../build/bindings.js";
import { FairflowError } from "../../errors.js";
import type { Run } from "../../kernel/slices.js";
import { type Certified, fill } from "../../proof/routes.js";
import { tidy } from "../../proof/tidy.js";
import { finish, type Job, type MethodRun, type Outcome, report, type WarmPoint } from "../job.js";
import { PathEngine } from "./engine.js";
import { routeAlone, routeAtLimits } from "./relaxations.js";
import { takeStep } from "./step.js";
import { BOLD, CAREFUL, FOR_DEMANDS, type StepPolicy, WARM } from "./step-policy.js";

/** A warm start with a greater gap is no better than a cold one. */
const WARM_ENOUGH = 0.3;
/** Iterations that may go to small sessions and small paths, once the gap is within the tolerance. */
const POLISH = 5;
/** A path with less than this share of its session is under the drop tolerance. */
const DROP_TOLERANCE = 1e-6;
/** A warm start is lifted as if its gap were at least this, since a gap of 0 would leave it on the boundary. */
const LEAST_WARM_GAP = 1e-12;
/** A gap fixes the rates to about its root. A session is settled within this many times that. */
const SETTLED = 5;
/** An iteration is idle unless it brings the gap, or the absolute gap, under this share of the best so far. */
const [GAP_PROGRESS, ABSOLUTE_PROGRESS] = [0.95, 0.5];
/** Idle iterations after which pruning stops. Without progress, a path could leave and join the master for ever. */
const PRUNING_PATIENCE = 3;

/** A cold start that is swamped gives way to the `relief`. */
export function* pathNewton(job: Job, relief?: MethodRun, warmPolicy: StepPolicy = WARM): Run<Outcome> {
  const { settings, budget, prover, warm } = job;
  const mayGoOn = (): boolean => !(prover.best && budget.exhaustion());
  let point = yield* routeAtLimits(job);
  if (!point && warm) point = yield* fromWarm(job, warmPolicy, warm);
  const alone = !point && mayGoOn() ? yield* routeAlone(job) : undefined;
  if (alone && alone.gap <= settings.tolerance) point = yield* polished(job, alone, true);
  if (!point && mayGoOn()) {
    const engine = new PathEngine(job, BOLD, alone?.routes);
    point = yield* fromCold(job, engine, relief !== undefined);
    if (relief && !point && engine.isSwamped && mayGoOn()) return yield* relief(job);
  }
  try {
    if (!point && mayGoOn()) point = yield* fromCold(job, new PathEngine(job, CAREFUL));
  } catch (error) {
    // A second attempt that does not fit must not cost the first one's best point.
    if (!(error instanceof FairflowError && error.code === "too-large" && prover.best)) throw error;
  }
  return point ? { point, shortfall: "stalled" } : yield* finish(job, budget.exhaustion() ?? "stalled");
}

/** The greatest factor on all demands. Its point is left untidied. */
export function* tiedPathNewton(job: Job): Run<Outcome> {
  const { prover, budget } = job;
  if (!(yield* fromCold(job, new PathEngine(job, FOR_DEMANDS))) && !budget.exhaustion())
    yield* fromCold(job, new PathEngine(job, CAREFUL));
  return { point: prover.best, shortfall: budget.exhaustion() ?? "stalled" };
}

function* fromCold(job: Job, engine: PathEngine, mayGiveWay = false): Run<Certified | undefined> {
  return (yield* engine.startCold()) ? yield* follow(job, engine, mayGiveWay) : undefined;
}

function* fromWarm(job: Job, policy: StepPolicy, warm: WarmPoint): Run<Certified | undefined> {
  const engine = new PathEngine(job, policy);
  const gap = yield* engine.loadWarm(warm);
  const isOptimal = gap <= job.settings.tolerance && isSettled(job, engine);
  const unchanged = isOptimal && (yield* polished(job, { routes: engine.master, gap }, false));
  if (unchanged) return unchanged;
  if (!(gap <= WARM_ENOUGH)) return undefined;
  engine.startWarm(Math.max(gap, LEAST_WARM_GAP));
  return yield* follow(job, engine);
}

/** Follows the central path. Returns nothing if it stalls, gives way or the budget ends. */
function* follow(job: Job, engine: PathEngine, mayGiveWay = false): Run<Certified | undefined> {
  const { settings, budget } = job;
  const { kernel, net } = job.network;
  const watch = new StallWatch();
  let polishing = 0;
  for (let stepped = false; ; stepped = true) {
    const gap = yield* engine.price();
    if (stepped) report(job);
    const idle = watch.idleIterations(gap, engine.master.absoluteGap);
    if (budget.exhaustion() || idle > engine.policy.patience || !(engine.mu > 0)) return undefined;
    if (gap <= settings.tolerance && net.kind !== UTILITY) return job.prover.best;
    if (gap <= settings.tolerance && (++polishing > POLISH || isSettled(job, engine))) {
      const point = yield* polished(job, { routes: engine.master, gap }, polishing > POLISH);
      if (point) return point;
      if ((yield* engine.price()) === Infinity && budget.interruption()) return undefined;
    }
    if (mayGiveWay && engine.isSwamped) return undefined;
    if (yield* engine.generateColumns(idle < PRUNING_PATIENCE)) watch.forgive();
    if (!(yield* takeStep(engine, kernel.run as WasmKernels, net.ref))) return undefined;
    budget.iterations++;
    if (budget.canPause) yield;
  }
}

class StallWatch {
  private gap = Infinity;
  private absoluteGap = Infinity;
  private idle = 0;

  /** A growing master is no stall. It is no reason to prune again either. */
  forgive(): void {
    this.idle = Math.min(this.idle, PRUNING_PATIENCE);
  }

  /** At a high alpha the gap can stand still while both its terms fall by many decades, which is progress too. */
  idleIterations(gap: number, absoluteGap: number): number {
    if (!(gap < GAP_PROGRESS * this.gap || absoluteGap < ABSOLUTE_PROGRESS * this.absoluteGap)) return ++this.idle;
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

/** The tidied point, if it is within the tolerance and, unless this is the last try, has no path under the drop tolerance. */
function* polished(job: Job, rough: Certified, isLastTry: boolean): Run<Certified | undefined> {
  const { network, prover, settings } = job;
  const { tolerance } = settings;
  if (settings.isForFigures) {
    network.kernel.run.sumRates(rough.routes.ref);
    fill(network, rough.routes);
    return { ...rough, gap: network.kernel.run.certify(network.net.ref, rough.routes.ref) };
  }
  const point = yield* tidy(prover, rough, tolerance);
  return point.gap <= tolerance && (isLastTry || point.leastShare >= DROP_TOLERANCE) ? point : undefined;
}
