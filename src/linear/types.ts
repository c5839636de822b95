import type { Block } from "../kernel/block.js";
import type { Run } from "../kernel/slices.js";
import type { SYSTEM } from "./layout.js";

export type SystemBlock = Block<typeof SYSTEM>;

/** A symmetric positive definite system, as the method that owns it describes it. */
export interface NewtonSystem {
  readonly block: SystemBlock;
  /** Adds the matrix to one of zeros. If that may take long it returns the work, which ends with false if interrupted. */
  assemble(dense: Dense): Run<boolean> | undefined;
}

/** A system known by its products. The block holds its diagonal, and the weights of the residual. */
export interface ImplicitSystem {
  readonly block: SystemBlock;
  /** About the nanoseconds of one product. */
  readonly productWork: number;
  /** product ← the matrix × direction */
  multiply(): void;
  /** Improves on `preconditioned`, which is the residual over the diagonal. */
  precondition?(): void;
}
