// The stages of the paper's Newton step, as calls of the kernels.

import type { Run } from "../../kernel/slices.js";
import { refuseLargeSystem } from "../../linear/cholesky.js";
import type { Prover } from "../../proof/prover.js";
import type { Routes } from "../../proof/routes.js";
import type { Job } from "../job.js";
import type { ArcBlock } from "./arc-block.js";
import { ArcSetup } from "./arc-setup.js";
import { BarrierSchedule, isEnough, LEAST_PRESSURE, type StepSums, trialSteps } from "./barrier-schedule.js";
import { solveDualDirectly } from "./direct.js";
import { chooseScaling, followRates } from "./scaling.js";

export class ArcEngine {
  readonly arc: ArcBlock;
  readonly schedule: BarrierSchedule;
  private readonly setup: ArcSetup;

  constructor(private readonly job: Job) {
    const { kernel, net } = job.network;
    if (job.settings.dual === "direct") {
      refuseLargeSystem(net.nodes * net.destinations, "nodes × destinations", ' Use dual "splitting", or path-newton.');
    }
    this.setup = new ArcSetup(job);
    this.arc = this.setup.arc;
    const { run } = kernel;
    const { rate, ref } = this.arc;
    const narrowest = net.capacity.reduce((a, b) => Math.min(a, b));
    const widest = net.capacity.reduce((a, b) => Math.max(a, b));
    const { isScaled, isSpread, firstRate } = chooseScaling(net.sessions, net.destinations, narrowest, widest);
    for (const [f, limit] of net.maxRate.entries()) rate[f] = Math.min(rate[f], limit / 2, firstRate);
    this.arc.isScaled = Number(isScaled);
    this.schedule = new BarrierSchedule(net.links, run.sumSpend(net.ref, ref), job.settings, this.arc);
    for (let isGrowing = isSpread; isGrowing && !job.budget.interruption(); ) isGrowing = run.widenPaths(ref);
    this.sumRates();
    if (isScaled) run.lowerFlows(ref);
    run.invertLinks(ref);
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
  solveDirectly(): Run<boolean> {
    return solveDualDirectly(this.job.network.kernel, this.arc, this.job.budget);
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
    this.sumRates();
    return { decrement, step, spend: run.sumSpend(net, arc), doubt: run.sumDoubt(arc) };
  }

  certify(prover?: Prover): Run<number> {
    const { run } = this.job.network.kernel;
    const price = (routes: Routes): void =>
      run.priceByPotential(this.arc.ref, routes.ref, this.schedule.t, LEAST_PRESSURE);
    return this.setup.certify(price, undefined, prover);
  }

  private sumRates(): void {
    const { kernel, net } = this.job.network;
    kernel.run.sumCommodities(net.ref, this.arc.ref);
    if (this.arc.isScaled) followRates(kernel.run, this.arc.ref, this.schedule.t);
  }
}
