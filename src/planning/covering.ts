// The master of Benders' decomposition: the least Σ x with x ≥ 0 and a·x ≥ b for each cut, whose a is 0 or more.
//
// This is the simplex method on its dual: the greatest Σ b λ with Σ λ a + slack = 1. A new cut is a new column there, so
// each solve goes on from the last basis. x is the simplex multipliers.
import type { Run } from "../kernel/slices.js";

/** The cut a·x ≥ b. `index` and `value` list the entries of a that are above 0. */
export interface Cut {
  index: Int32Array;
  value: Float64Array;
  /** The right side, b. */
  least: number;
}

/**
 * The smallest pivot that is accepted, for cuts scaled to length 1. A smaller one would make the basis nearly singular.
 */
const LEAST_PIVOT = 1e-9;
/** Harris's ratio test lets a basic value fall this far under 0, to have the choice of a larger pivot. */
const OVERSHOOT = 1e-12;
/** The right side is lowered by up to this, in each row by another share, so that no pivot is degenerate. */
const PERTURBATION = 1e-9;
/** A cut counts as met if it is violated by no more than this share of Σ x. */
const ROUNDING = 1e-11;
/** The basis inverse is computed afresh after this many pivots per row. */
const PIVOTS_PER_INVERSION = 4;
/**
 * A solve stops after this many pivots per column, since rounding is then making it cycle. Its bound holds all the
 * same.
 */
const MOST_PIVOTS = 20;

export class Covering {
  /** The dual's columns, one for each cut. The slack columns come first, as the cuts x ≥ 0. */
  private columns: Cut[];
  private basis: Cut[];
  /** The basis inverse, as [position][row]. */
  private readonly inverse: Float64Array;
  private readonly values: Float64Array;
  readonly x: Float64Array;
  private pivots = 0;

  constructor(private readonly size: number) {
    this.columns = Array.from({ length: size }, (_, i) => lowerBound(i, 0));
    this.basis = [...this.columns];
    this.inverse = new Float64Array(size * size);
    this.values = new Float64Array(size);
    this.x = new Float64Array(size);
    this.invert();
  }

  /** A copy, to try further cuts on. */
  fork(): Covering {
    const copy = new Covering(this.size);
    copy.columns = [...this.columns];
    copy.basis = [...this.basis];
    copy.pivots = this.pivots;
    for (const name of ["inverse", "values", "x"] as const) copy[name].set(this[name]);
    return copy;
  }

  add({ index, value, least }: Cut): void {
    const length = Math.sqrt(value.reduce((sum, own) => sum + own * own, 0));
    if (least > 0 && length > 0)
      this.columns.push({ index, value: value.map((own) => own / length), least: least / length });
  }

  /** Brings `x` to the optimum, unless it `isStopped`. */
  *solve(isStopped: () => boolean): Run<void> {
    for (let left = MOST_PIVOTS * this.columns.length; left > 0 && !isStopped(); left--) {
      const entering = this.mostViolated(this.x);
      if (!entering) return;
      const column = this.solveColumn(entering);
      const position = this.ratioTest(column);
      if (position < 0) return;
      this.pivot(entering, column, position);
      if (++this.pivots >= PIVOTS_PER_INVERSION * this.size) this.invert();
      yield;
    }
  }

  /**
   * A lower bound on Σ x over all x that meet the cuts. It rests on weak duality alone, whatever rounding has done to
   * the basis.
   */
  get bound(): number {
    const used = new Float64Array(this.size);
    let sum = 0;
    for (const [position, { index, value, least }] of this.basis.entries()) {
      const weight = this.values[position];
      if (!(least > 0 && weight > 0)) continue;
      sum += weight * least;
      for (let k = 0; k < index.length; k++) used[index[k]] += weight * value[k];
    }
    return sum && sum / used.reduce((most, own) => Math.max(most, own));
  }

  /** The cut that this point is furthest from meeting, if any. */
  mostViolated(x: Float64Array): Cut | undefined {
    let worst: Cut | undefined;
    let most = ROUNDING * x.reduce((sum, own) => sum + Math.abs(own), 0);
    for (const cut of this.columns) {
      const violation = cut.least - productOf(cut, x, 0);
      if (violation <= most) continue;
      most = violation;
      worst = cut;
    }
    return worst;
  }

  private solveColumn(cut: Cut): Float64Array {
    return this.values.map((_, position) => productOf(cut, this.inverse, position * this.size));
  }

  /** The position that leaves the basis, or −1. */
  private ratioTest(column: Float64Array): number {
    const { values } = this;
    let step = Infinity;
    let best = -1;
    for (let i = 0; i < column.length; i++)
      if (column[i] > LEAST_PIVOT) step = Math.min(step, (Math.max(0, values[i]) + OVERSHOOT) / column[i]);
    for (let i = 0; i < column.length; i++)
      if (column[i] > (best < 0 ? LEAST_PIVOT : column[best]) && values[i] <= step * column[i]) best = i;
    return best;
  }

  private pivot(entering: Cut, column: Float64Array, position: number): void {
    const { inverse, values, x, size } = this;
    const line = position * size;
    const violation = entering.least - productOf(entering, x, 0);
    for (let k = 0; k < size; k++) {
      inverse[line + k] /= column[position];
      x[k] += violation * inverse[line + k];
    }
    values[position] /= column[position];
    for (let i = 0; i < size; i++) {
      const factor = column[i];
      if (i === position || factor === 0) continue;
      values[i] -= factor * values[position];
      for (let k = 0, own = i * size; k < size; k++) inverse[own + k] -= factor * inverse[line + k];
    }
    this.basis[position] = entering;
  }

  /** Starts from the slacks, and pivots the basic cuts back in. One that depends on the others stays out. */
  private invert(): void {
    const { size, inverse, values } = this;
    const cuts = this.basis.filter(({ least }) => least > 0);
    const open = new Set(values.keys());
    for (const { least, index } of this.basis) if (least === 0) open.delete(index[0]);
    this.basis = this.columns.slice(0, size);
    this.pivots = 0;
    this.x.fill(0);
    inverse.fill(0);
    for (let i = 0; i < size; i++) {
      inverse[i * size + i] = 1;
      values[i] = 1 - PERTURBATION * ((i * Math.SQRT2) % 1);
    }
    for (const cut of cuts) {
      const column = this.solveColumn(cut);
      const position = [...open].reduce((best, i) => (Math.abs(column[i]) > Math.abs(column[best]) ? i : best));
      if (!(Math.abs(column[position]) > LEAST_PIVOT)) continue;
      open.delete(position);
      this.pivot(cut, column, position);
    }
  }
}

/** The cut x[i] ≥ least. */
export function lowerBound(i: number, least: number): Cut {
  return { index: Int32Array.of(i), value: Float64Array.of(1), least };
}

/** a · the entries of `vector` from `start` on. */
function productOf({ index, value }: Cut, vector: Float64Array, start: number): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * vector[start + index[k]];
  return sum;
}
