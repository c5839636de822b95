// The stages of the paper's Newton step, as calls of the kernels.
import type { ArcBlock } from "../kernel/arc-block.js";
import type { Kernel } from "../kernel/kernel.js";
import { ArcSetup } from "./arc-setup.js";
import { BarrierSchedule, isEnough, LEAST_PRESSURE, type StepSums, trialSteps } from "./barrier-schedule.js";
import type { Run } from "./budget.js";
import { createDenseSystem, type DenseSystem, factor, refuseLargeSystem } from "./dense-system.js";
import type { Job } from "./job.js";

/** The system's condition grows as t², so w is corrected from its true residual, twice, and never solved for outright. */
export function refineDual({ run }: Kernel, arc: ArcBlock, factored: DenseSystem): void {
  for (let round = 0; round < 2; round++) {
    run.findDirection(arc.ref);
    run.findRateSteps(arc.ref);
    run.writeDualResidual(arc.ref, factored.ref);
    run.solveFactored(factored.ref);
    run.correctDual(arc.ref, factored.ref);
  }
}

export class ArcEngine {
  readonly arc: ArcBlock;
  readonly schedule: BarrierSchedule;
  private readonly setup: ArcSetup;

  constructor(private readonly job: Job) {
    const { kernel, net } = job.network;
    if (job.settings.dual === "direct") {
      refuseLargeSystem(net.nodes * net.sessions, "nodes × sessions", ' Use dual "splitting", or path-newton.');
    }
    this.setup = new ArcSetup(job);
    this.arc = this.setup.arc;
    const { rate } = this.arc;
    for (const [f, limit] of net.maxRate.entries()) rate[f] = Math.min(rate[f], limit / 2);
    kernel.run.invertLinks(this.arc.ref);
    this.schedule = new BarrierSchedule(net.links, kernel.run.sumSpend(net.ref, this.arc.ref), job.settings);
  }

  /** Sets up the dual system at the present point and t. */
  linearise(): void {
    const { network } = this.job;
    network.kernel.run.invertSources(network.net.ref, this.arc.ref, this.schedule.t);
    network.kernel.run.splitDual(this.arc.ref, this.schedule.splittingAlpha);
  }

  /** Improves w by the schedule's sweeps. Returns false if the budget interrupts it. */
  *sweep(): Run<boolean> {
    const { network, budget } = this.job;
    const { sweeps, momentum } = this.schedule;
    this.arc.velocity.fill(0);
    for (let left = sweeps; ; ) {
      const count = Math.min(left, this.setup.slice);
      network.kernel.run.sweep(this.arc.ref, count, momentum);
      budget.sweeps = (budget.sweeps ?? 0) + count;
      left -= count;
      if (left === 0) return true;
      yield;
      if (budget.interruption()) return false;
    }
  }

  /** Solves for w exactly. Returns false if the budget interrupts it. */
  *solveDirectly(): Run<boolean> {
    const { kernel } = this.job.network;
    const mark = kernel.store.mark();
    const system = createDenseSystem(kernel, this.arc.nodes * this.arc.sessions);
    kernel.run.assembleDual(this.arc.ref, system.ref);
    const factored = yield* factor(kernel, system, this.job.budget);
    if (factored) refineDual(kernel, this.arc, system);
    kernel.store.release(mark);
    return factored;
  }

  /** Moves along the Newton direction for the present w. Returns nothing if no step gains. */
  step(): StepSums | undefined {
    const { run } = this.job.network.kernel;
    const [net, arc] = [this.job.network.net.ref, this.arc.ref];
    run.findDirection(arc);
    const decrement = run.findRateSteps(arc) + run.linkDecrement(arc);
    const gain = (step: number): number =>
      run.sourceGain(net, arc, this.schedule.t, step) + run.linkBarrierGain(arc, step) + step * this.arc.pressureGain;
    const limit = Math.min(this.arc.stepLimit, run.rateStepLimit(net, arc));
    const step = trialSteps(limit).find((trial) => isEnough(gain(trial), trial, decrement));
    if (step === undefined) return undefined;
    run.advanceFlows(arc, step);
    run.invertLinks(arc);
    return { decrement, step, spend: run.sumSpend(net, arc), doubt: run.sumDoubt(net, arc) };
  }

  certify(): number {
    const { run } = this.job.network.kernel;
    return this.setup.certify((routes) =>
      run.priceByPressure(this.arc.ref, routes.ref, false, this.schedule.t, LEAST_PRESSURE),
    );
  }
}
