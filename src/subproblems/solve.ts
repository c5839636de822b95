// The one way to solve a subproblem: the table's engines in turn, each from the best that those before it found.
import { isTooLarge } from "../errors.js";
import type { Budget } from "../kernel/budget.js";
import type { Network } from "../kernel/network.js";
import type { Run } from "../kernel/slices.js";
import { pose, type Subproblem } from "../kernel/subproblem.js";
import type { Job, ShortEnd, Termination } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import type { WarmPoint } from "../methods/warm-point.js";
import type { Bounds, Incumbent } from "../proof/incumbents/incumbent.js";
import { Prover } from "../proof/prover.js";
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

export const isWarmTurn = ({ engine }: Turn): boolean => engine.startsWith("warm-");

/** What all the subproblems of a solve share. */
export interface Context {
  network: Network;
  settings: Settings;
  budget: Budget;
  /** An earlier solution, for the objective's first subproblem to start from. */
  warm?: WarmPoint;
  /** Every turn is added to this. */
  turns?: Turn[];
  log?: Log;
  /** These stand in for the usual engines, as the agents' reports do for `distributed-newton`. */
  engines?: Partial<Record<EngineName, Partial<Engine>>>;
}

export interface Request {
  /** By default the solve's. */
  tolerance?: number;
  /** What an earlier subproblem or the caller has left. */
  from?: Handover;
  /** Hears how the subproblem stands after each iteration. */
  onBounds?: (bounds: Bounds) => void;
}

/** The point and the bound are with the job's incumbent. */
export interface Result<Solved extends Job = Job> extends Pick<Handover, "simplex" | "bushes" | "isWarm"> {
  job: Solved;
  reason: Termination;
}

export function* solveSubproblem<Asked extends Subproblem, Held extends Incumbent>(
  context: Context,
  subproblem: Asked,
  incumbentFor: (posed: Network, tolerance: number) => Held,
  request: Request,
): Run<Result<Job<Asked, Held>>> {
  const { budget, log, settings } = context;
  const { tolerance = settings.tolerance, from = {}, onBounds } = request;
  const rows = TABLE[subproblem.kind];
  const network = pose(context.network, subproblem, tolerance);
  const incumbent = incumbentFor(network, tolerance);
  const ran: EngineName[] = [];

  const engineOf = (name: EngineName): Engine =>
    context.engines ? { ...ENGINES[name], ...context.engines[name] } : ENGINES[name];

  function choose(choice: readonly EngineName[] = [], handover: Handover): EngineName | undefined {
    return choice.find((name) => {
      const engine = engineOf(name);
      const isAllowed = !settings.method || !engine.method || engine.method === settings.method;
      return isAllowed && !ran.includes(name) && engine.suits(job, handover);
    });
  }

  const successor = (reason: Termination, handover: Handover): EngineName | undefined =>
    choose(rows[ran[ran.length - 1]]?.[reason], handover);

  function report(bounds = incumbent.bounds): void {
    if (!bounds) return;
    log?.iteration(bounds);
    onBounds?.(bounds);
  }

  const job: Job<Asked, Held> = {
    network,
    subproblem,
    settings: tolerance === settings.tolerance ? settings : { ...settings, tolerance },
    budget,
    prover: new Prover(network, budget, incumbent),
    incumbent,
    report: onBounds || log ? report : undefined,
    hasSuccessor: (reason) => successor(reason, {}) !== undefined,
  };

  let handover = from;
  let reason: Termination = "stalled";
  for (let name = choose(rows.start, from); name; name = successor(reason, handover)) {
    const before = { work: budget.work, iterations: budget.iterations };
    ran.push(name);
    log?.beginEngine(subproblem.kind, name, tolerance);
    let ending: Handover;
    try {
      ending = yield* engineOf(name).run(job, handover);
    } catch (error) {
      // An engine that does not fit in memory must not cost the point of an earlier engine, or of an earlier phase.
      if (!(isTooLarge(error) && incumbent.point)) throw error;
      ending = { reason: "too-large" };
    }
    if (ending.last) job.prover.release(ending.last.routes);
    const bestIterate = incumbent.conclude(job.prover);
    const { bushes, simplex, isWarm, last = bestIterate } = ending;
    handover = { bushes, simplex, isWarm, last, warm: from.warm };
    reason = terminationOf(job, ending.reason);
    const iterations = budget.iterations - before.iterations;
    context.turns?.push({
      subproblem: subproblem.kind,
      engine: name,
      reason,
      iterations,
      work: budget.work - before.work,
    });
    log?.endEngine(name, reason, iterations);
    if (incumbent.point && budget.exhaustion()) break;
  }
  return { job, reason, simplex: handover.simplex, bushes: handover.bushes, isWarm: handover.isWarm };
}

/** The incumbent judges an engine that has finished. An engine that the budget stopped has not stalled. */
function terminationOf({ incumbent, budget }: Job, shortEnd: ShortEnd | undefined): Termination {
  const reason = shortEnd ?? incumbent.verdict();
  return reason === "stalled" || reason === "tailing-off" ? (budget.exhaustion() ?? reason) : reason;
}
