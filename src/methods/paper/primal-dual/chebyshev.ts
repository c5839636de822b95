// The splitting, with Chebyshev's momentum and stride. It needs no sum over the network inside a block of sweeps.
import type { Coroutine, Site } from "../site.js";
import { type DualSolver, type DualsBlock, MOST_SWEEPS } from "./scheme.js";

/** An upper bound on the eigenvalues of the preconditioned dual matrix, gain × A. */
const HIGHEST = 2;
/** The first estimate of the lowest eigenvalue that matters, and also the cap on that estimate. */
const FIRST_LOWEST = 0.05;
/**
 * A block of sweeps that converges too slowly divides the estimate of the lowest eigenvalue by this. Each new system
 * multiplies it by this, in case that system is easier.
 */
const LOWEST_FACTOR = 2;
/** The fewest sweeps in a block. A shorter block would cost more in its network-wide sum than in its sweeps. */
const LEAST_BLOCK = 5;

/** The momentum and stride of each sweep, for the Chebyshev polynomials that are least on the eigenvalues from `lowest` up. */
export function* chebyshevSweeps(lowest: number): Generator<[momentum: number, stride: number], never> {
  const middle = (HIGHEST + lowest) / 2;
  const radius = (HIGHEST - lowest) / 2;
  yield [0, 1 / middle];
  for (let ratio = radius / middle; ; ) {
    const next = 1 / ((2 * middle) / radius - ratio);
    yield [next * ratio, (2 * next) / radius];
    ratio = next;
  }
}

export class Chebyshev implements DualSolver {
  readonly coupling = 0;
  private lowest = FIRST_LOWEST;
  private error = 0;
  private sweeps = 0;

  constructor(private readonly site: Site) {}

  *solve(duals: DualsBlock, allowed: number): Coroutine<boolean> {
    this.lowest = Math.min(FIRST_LOWEST, LOWEST_FACTOR * this.lowest);
    this.sweeps = 0;
    yield* this.measure(duals);
    do {
      if (!(yield* this.iterate(duals, allowed))) return false;
    } while (!this.isDone(allowed));
    return true;
  }

  private isDone(allowed: number): boolean {
    return !(this.error > allowed) || this.sweeps >= MOST_SWEEPS;
  }

  /** Raises one Chebyshev polynomial block by block, until it is done or shows the estimate `lowest` to be too high. */
  private *iterate(duals: DualsBlock, allowed: number): Coroutine<boolean> {
    const decay = Math.acosh((HIGHEST + this.lowest) / (HIGHEST - this.lowest));
    const first = this.error;
    const sweeps = chebyshevSweeps(this.lowest);
    for (let degree = 0; ; ) {
      const wanted = Math.log(2 * Math.max(1, this.error / allowed));
      const block = Math.min(MOST_SWEEPS - this.sweeps, Math.max(LEAST_BLOCK, Math.ceil(wanted / decay)));
      for (let i = 0; i < block; i++, degree++) {
        if (!(yield* this.site.sweep(1, ...sweeps.next().value))) return false;
      }
      this.sweeps += block;
      yield* this.measure(duals);
      if (this.isDone(allowed)) return true;
      const promised = 1 / Math.cosh(degree * decay);
      if (this.error / first <= Math.sqrt(promised)) continue;
      this.lowest /= LOWEST_FACTOR;
      return true;
    }
  }

  private *measure(duals: DualsBlock): Coroutine<void> {
    const { kernel, arc } = this.site;
    [this.error] = yield* this.site.combine([kernel.run.findDualError(arc.ref, duals.ref)]);
  }
}
