// The splitting, with Chebyshev's momentum and stride. It needs no sum over the network inside a block of sweeps.
import type { Coroutine, Site } from "../site.js";
import type { DualSolver, DualsBlock } from "./scheme.js";

/** An upper bound on the eigenvalues of the preconditioned dual matrix, gain × A. */
const HIGHEST = 2;
/** The first estimate of the lowest eigenvalue that matters, and also the cap on that estimate. */
const FIRST_LOWEST = 0.05;
/** The estimate of the lowest eigenvalue rises by this factor with each new system, in case that system is easier. */
const LOWEST_RISE = 1.2;
/**
 * A block of sweeps that converges too slowly divides the estimate of the lowest eigenvalue by at most this, since the
 * error need not fall evenly.
 */
const LOWEST_MAX_DIVISOR = 5;
/**
 * The new estimate of the lowest eigenvalue is this share of the one that a slow block of sweeps reveals, which is an
 * average.
 */
const LOWEST_SHARE = 0.5;
/**
 * A block of sweeps is sized to cut the error by at most e to this power. The estimate of the lowest eigenvalue is then
 * checked.
 */
const BLOCK_DECAY = 3;
/** The fewest sweeps in a block. A shorter block would cost more in its network-wide sum than in its sweeps. */
const LEAST_BLOCK = 5;
/** The most sweeps for one dual system. The next Newton step repairs the error that is left. */
const MOST_SWEEPS = 3000;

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
    this.lowest = Math.min(FIRST_LOWEST, LOWEST_RISE * this.lowest);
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
    const middle = (HIGHEST + this.lowest) / 2;
    const radius = (HIGHEST - this.lowest) / 2;
    const decay = Math.acosh(middle / radius);
    const first = this.error;
    const sweeps = chebyshevSweeps(this.lowest);
    for (let degree = 0; ; ) {
      const wanted = Math.min(BLOCK_DECAY, Math.log(2 * Math.max(1, this.error / allowed)));
      const block = Math.min(MOST_SWEEPS - this.sweeps, Math.max(LEAST_BLOCK, Math.ceil(wanted / decay)));
      for (let i = 0; i < block; i++, degree++) {
        if (!(yield* this.site.sweep(1, ...sweeps.next().value))) return false;
      }
      this.sweeps += block;
      yield* this.measure(duals);
      if (this.isDone(allowed)) return true;
      const promised = 1 / Math.cosh(degree * decay);
      const achieved = this.error / first;
      if (achieved <= Math.sqrt(promised)) continue;
      // The eigenvalue at which the polynomial is as large as the error has stayed.
      const revealed = middle - radius * Math.cosh(Math.acosh(achieved / promised) / degree);
      this.lowest = Math.max(this.lowest / LOWEST_MAX_DIVISOR, LOWEST_SHARE * revealed);
      return true;
    }
  }

  private *measure(duals: DualsBlock): Coroutine<void> {
    const { kernel, arc } = this.site;
    [this.error] = yield* this.site.combine([kernel.run.findDualError(arc.ref, duals.ref)]);
  }
}
