// The one way to solve a subproblem: the table's engines in turn, each from the best that those before it found.
import { isTooLarge } from "../errors.js";
import type { Budget } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import { pose, type Subproblem } from "../kernel/subproblem.js";
import type { Ending, Job, Standing, Termination } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { CostProof } from "../proof/cost.js";
import { Prover } from "../proof/prover.js";
import type { Certified } from "../proof/routes.js";
import { concludeEngine, scoreOf } from "./conclusion.js";
import { ENGINES, type Engine, type EngineName, type Handover } from "./engines.js";
import type { Log } from "./log.js";
import { TABLE } from "./table.js";

/** One engine's turn, and the work that it counted. */
export interface Turn {
  subproblem: Subproblem["kind"];
  engine: EngineName;
  reason: Termination;
  iterations: number;
  work: number;
}

/** What all the subproblems of a solve share. */
export interface Context {
  network: Network;
  settings: Settings;
  budget: Budget;
  /** Every turn is added to this. */
  turns?: Turn[];
  log?: Log;
  /** These stand in for the usual engines, as the agents' reports do for `distributed-newton`. */
  engines?: Partial<Record<EngineName, Partial<Engine>>>;
}

export interface Request {
  /** By default the solve's. */
  tolerance?: number;
  /** Where to start. A min-cost subproblem needs a point that carries its demands, and fits. */
  from?: Handover;
  /** Hears the best score after each iteration. */
  onScore?: (score: Standing) => void;
}

export type Result = Ending & Handover & { job: Job };

export function* solveSubproblem(context: Context, subproblem: Subproblem, request: Request = {}): Run<Result> {
  const { budget, log, settings: own } = context;
  const { tolerance = own.tolerance, from = {}, onScore } = request;
  const rows = TABLE[subproblem.kind];
  const network = pose(context.network, subproblem, tolerance);
  const costs =
    subproblem.kind === "min-cost" ? new CostProof(context.network, subproblem, from.point as Certified) : undefined;
  const ran: EngineName[] = [];
  const engineOf = (name: EngineName): Engine =>
    context.engines ? { ...ENGINES[name], ...context.engines[name] } : ENGINES[name];
  const choose = (choice: readonly EngineName[] = [], handover: Handover): EngineName | undefined => {
    for (const name of choice) {
      const engine = engineOf(name);
      const isAllowed = !own.method || !engine.method || engine.method === own.method;
      if (isAllowed && !ran.includes(name) && engine.suits(job, handover)) return name;
    }
    return undefined;
  };
  const successor = (handover: Handover): EngineName | undefined =>
    choose(rows[ran[ran.length - 1]]?.[handover.reason as Termination], handover);
  function report(score = scoreOf(job)): void {
    if (!score) return;
    log?.iteration(score, costs ? network.units.rate : 1);
    onScore?.(score);
  }
  const job: Job = {
    network,
    subproblem,
    settings: tolerance === own.tolerance ? own : { ...own, tolerance },
    budget,
    prover: new Prover(network, budget, subproblem, costs),
    report: onScore || log ? report : undefined,
    hasSuccessor: (reason) => successor({ reason, point: job.prover.best }) !== undefined,
  };

  let handover = from;
  for (let name = choose(rows.start, from); name; name = successor(handover)) {
    const { work, iterations } = budget;
    ran.push(name);
    log?.beginEngine(subproblem.kind, name, tolerance);
    let ending: Ending & Handover;
    try {
      ending = yield* engineOf(name).run(job, handover);
    } catch (error) {
      // An engine that does not fit in memory must not cost the point of an earlier engine, or of an earlier phase.
      if (!(isTooLarge(error) && handover.point)) throw error;
      ending = { reason: "too-large", point: job.prover.best };
    }
    handover = concludeEngine(job, ending);
    handover.warm = from.warm;
    const turn = {
      subproblem: subproblem.kind,
      engine: name,
      reason: handover.reason as Termination,
      iterations: budget.iterations - iterations,
      work: budget.work - work,
    };
    context.turns?.push(turn);
    log?.endEngine(name, turn.reason, turn.iterations);
    if (handover.point && budget.exhaustion()) break;
  }
  return Object.assign(handover as Ending, { job });
}
