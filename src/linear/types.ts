import type { Block } from "../kernel/block.js";
import type { Run } from "../kernel/slices.js";
import type { SYSTEM } from "./layout.js";

export type SystemBlock = Block<typeof SYSTEM>;

/** A symmetric positive definite system, as the method that owns it describes it. */
export interface NewtonSystem {
  readonly block: SystemBlock;
  /** Adds the matrix to one of zeros. */
  assemble(dense: Dense): void;
}

/** Solves one system, again and again as its matrix and right side change. */
export interface LinearSolver {
  /** Takes in the present matrix, and holds memory until `release`. Returns false if the budget interrupts it. */
  prepare(): Run<boolean>;
  /** Replaces the right side by the solution. */
  solve(): void;
  release(): void;
}
