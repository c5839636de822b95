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

/** Solves one system, again and again as its matrix and right side change. */
export interface LinearSolver {
  /** Takes in the present matrix, and holds memory until `release`. Returns false if the budget interrupts it. */
  prepare(): Run<boolean>;
  /** Replaces the right side by the solution. */
  solve(): void;
  release(): void;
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
