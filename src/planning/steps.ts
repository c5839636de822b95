// Additions in whole steps. That is an integer program, so this finds a good plan, and the bound stays the linear one.
import { type Bounds, boundsOf } from "./benders.js";
import { lowerBound } from "./covering.js";
import type { Additions, BendersState } from "./state.js";

/** The most runs of the diving heuristic. Each but the last ends at additions that some failure refutes. */
const MOST_DIVES = 100;
/** A dive counts an addition as integral if it is within this share of a step of a whole number of steps. */
const INTEGRALITY_TOLERANCE = 1e-6;

export class Steps {
  constructor(
    private readonly state: BendersState,
    private readonly step: number,
  ) {}

  /** Rounds additions that survive every failure up to whole steps, and returns them with their cost and bound. */
  private roundUp(additions: Additions): Bounds {
    const { state, step } = this;
    return boundsOf(
      state,
      additions.map((add, c) => step * Math.ceil(Math.max(0, add - state.roundingOf(add, c)) / step)),
    );
  }

  /** Yields ever better plans, from additions that survive. Unless one is within the tolerance, the last has no step to spare. */
  async *improve(start: Additions, tolerance: number): AsyncGenerator<Bounds> {
    const { state } = this;
    const { costs } = state.planning;
    let best = this.roundUp(start);
    yield best;
    for (let dives = 0; dives < MOST_DIVES && best.gap > tolerance; dives++) {
      const candidate = await this.dive();
      if (state.costOf(candidate) >= best.value) break;
      await state.survives(candidate);
      const found = this.roundUp(state.needed);
      if (found.value < best.value) best = found;
      yield best;
    }
    for (const c of this.costliestFirst()) {
      while (best.gap > tolerance && costs[c] > 0) {
        const fewer = this.withoutStep(best.additions, c);
        if (!fewer) break;
        const survives = await state.survives(fewer);
        if (survives) best = boundsOf(state, fewer);
        yield best;
        if (!survives) break;
      }
    }
  }

  /** Whole steps that meet the cuts: it rounds up the addition that is nearest to that, and solves the relaxation again. */
  private async dive(): Promise<Additions> {
    const { state, step } = this;
    const { costs } = state.planning;
    await state.relax();
    const covering = state.covering.fork();
    let steps = (await state.relax(covering)).map((add) => add / step);
    for (let left = 2 * steps.length; left > 0; left--) {
      const parts = steps.map((own, c) =>
        costs[c] > 0 && own % 1 > INTEGRALITY_TOLERANCE && own % 1 < 1 - INTEGRALITY_TOLERANCE ? own % 1 : 0,
      );
      const c = parts.indexOf(parts.reduce((most, part) => Math.max(most, part)));
      if (parts[c] === 0) break;
      covering.add(lowerBound(c, Math.ceil(steps[c]) * step * costs[c]));
      steps = (await state.relax(covering)).map((add) => add / step);
    }
    let additions: Additions = steps.map((own) => step * Math.ceil(Math.max(0, own - INTEGRALITY_TOLERANCE)));
    for (const c of this.costliestFirst()) if (costs[c] > 0) additions = this.withoutStep(additions, c) ?? additions;
    return additions;
  }

  /** The additions with one step less on circuit c, unless a cut rules that out. */
  private withoutStep(additions: Additions, c: number): Additions | undefined {
    const { covering, planning } = this.state;
    const fewer = additions.with(c, this.step * (Math.round(additions[c] / this.step) - 1));
    const isOpen = fewer[c] >= 0 && !covering.mostViolated(fewer.map((add, k) => add * planning.costs[k]));
    return isOpen ? fewer : undefined;
  }

  private costliestFirst(): number[] {
    const { costs } = this.state.planning;
    return [...costs.keys()].sort((a, b) => costs[b] - costs[a]);
  }
}
