import type { ArcBlock } from "./arc-block.js";
import type { Scheme } from "./site.js";

const POINT = ["flow", "slack", "rate", "price"] as const;

/** The point of least expected gap so far. A copy costs about one sweep, and a proof a hundred. */
export class BestPoint {
  private expectedGap = Infinity;
  private copies: Float64Array[] = [];
  private isPresent = true;

  constructor(private readonly arc: ArcBlock) {}

  /** Saves the scheme's point if its expected gap is the least so far. Call it after each step. */
  consider(scheme: Scheme): void {
    this.isPresent = scheme.expectedGap < this.expectedGap;
    if (!this.isPresent) return;
    this.expectedGap = scheme.expectedGap;
    scheme.setPrices();
    if (this.copies.length === 0) this.copies = POINT.map((name) => this.arc[name].slice());
    else for (const [i, name] of POINT.entries()) this.copies[i].set(this.arc[name]);
  }

  /**
   * Puts the best point back in the arc block, at the end of a solve. Returns false if the present point is the best or
   * the only one.
   */
  restore(): boolean {
    if (this.isPresent || this.copies.length === 0) return false;
    for (const [i, name] of POINT.entries()) this.arc[name].set(this.copies[i]);
    return true;
  }
}
