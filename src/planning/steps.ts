// Additions in whole steps. That is an integer program, so this finds a good plan, and the bound stays the linear one.
import { type Bounds, standingOf } from "./benders.js";
import { lowerBound } from "./covering.js";
import type { Additions, BendersState } from "./state.js";

/** The most dives. Each but the last ends at additions that some failure refutes. */
const MOST_DIVES = 100;
/** An addition within this share of a step of a whole number of them is whole to a dive. */
const WHOLE = 1e-6;

export class Steps {
  constructor(
    private readonly survival: BendersState,
    private readonly step: number,
  ) {}

  /** The standing of additions that survive, rounded up. */
  private roundUp(additions: Additions): Bounds {
    const { survival, step } = this;
    return standingOf(
      survival,
      additions.map((add, c) => step * Math.ceil(Math.max(0, add - survival.roundingOf(add, c)) / step)),
    );
  }

  /** Yields ever better plans, from additions that survive. Unless one is within the tolerance, the last has no step to spare. */
  async *improve(start: Additions, tolerance: number): AsyncGenerator<Bounds> {
    const { survival } = this;
    const { costs } = survival.planning;
    let best = this.roundUp(start);
    yield best;
    for (let dives = 0; dives < MOST_DIVES && best.gap > tolerance; dives++) {
      const candidate = await this.dive();
      if (survival.costOf(candidate) >= best.value) break;
      await survival.study(candidate);
      const found = this.roundUp(survival.needed);
      if (found.value < best.value) best = found;
      yield best;
    }
    for (const c of this.dearestFirst()) {
      while (best.gap > tolerance && costs[c] > 0) {
        const fewer = this.withoutStep(best.additions, c);
        if (!fewer) break;
        const survives = await survival.study(fewer);
        if (survives) best = standingOf(survival, fewer);
        yield best;
        if (!survives) break;
      }
    }
  }

  /** Whole steps that meet the cuts: it rounds up the addition that is nearest to that, and solves the relaxation again. */
  private async dive(): Promise<Additions> {
    const { survival, step } = this;
    const { costs } = survival.planning;
    await survival.relax();
    const covering = survival.covering.fork();
    let steps = (await survival.relax(covering)).map((add) => add / step);
    for (let left = 2 * steps.length; left > 0; left--) {
      const parts = steps.map((own, c) => (costs[c] > 0 && own % 1 > WHOLE && own % 1 < 1 - WHOLE ? own % 1 : 0));
      const c = parts.indexOf(parts.reduce((most, part) => Math.max(most, part)));
      if (parts[c] === 0) break;
      covering.add(lowerBound(c, Math.ceil(steps[c]) * step * costs[c]));
      steps = (await survival.relax(covering)).map((add) => add / step);
    }
    let additions: Additions = steps.map((own) => step * Math.ceil(Math.max(0, own - WHOLE)));
    for (const c of this.dearestFirst()) if (costs[c] > 0) additions = this.withoutStep(additions, c) ?? additions;
    return additions;
  }

  /** The additions with one step less on circuit c, unless a cut rules that out. */
  private withoutStep(additions: Additions, c: number): Additions | undefined {
    const { covering, planning } = this.survival;
    const fewer = additions.with(c, this.step * (Math.round(additions[c] / this.step) - 1));
    const isOpen = fewer[c] >= 0 && !covering.mostViolated(fewer.map((add, k) => add * planning.costs[k]));
    return isOpen ? fewer : undefined;
  }

  private dearestFirst(): number[] {
    const { costs } = this.survival.planning;
    return [...costs.keys()].sort((a, b) => costs[b] - costs[a]);
  }
}
