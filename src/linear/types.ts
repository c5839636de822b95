import type { Block } from "../kernel/block.js";
import type { Run } from "../kernel/slices.js";
import type { SYSTEM } from "./layout.js";

export type SystemBlock = Block<typeof SYSTEM>;

/** A symmetric positive definite system, as the method that owns it describes it. */
export interface NewtonSystem {
  readonly block: SystemBlock;
  /**
   * Adds the matrix to `dense`, which starts as zeros. A short assembly is done at once and returns undefined. A long
   * one returns a `Run` for the caller to drive, whose result is false if it is interrupted.
   */
  assemble(dense: Dense): Run<boolean> | undefined;
}

/** A system known by its matrix-vector products. The block holds its diagonal, and the weights of the residual. */
export interface ImplicitSystem {
  readonly block: SystemBlock;
  /** The estimated nanoseconds of one matrix-vector product. */
  readonly productWork: number;
  /** product ← the matrix × direction */
  multiply(): void;
  /** Improves on `preconditioned`, which is the residual over the diagonal. */
  precondition?(): void;
}
