import { FairflowError } from "../errors.js";
import type { Block } from "../kernel/block.js";
import type { Budget } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Run } from "../kernel/slices.js";
import { DENSE } from "./layout.js";
import type { LinearSolver, NewtonSystem } from "./types.js";

export type DenseMatrix = Block<typeof DENSE>;

/** The matrix and its factor then take 1.2 GB. */
const MAX_ROWS = 10_000;

/** Multiply-adds between two looks at the clock: some tens of milliseconds. */
const SLICE = 3e8;

export function refuseLargeSystem(rows: number, what: string, remedy = ""): void {
  if (rows <= MAX_ROWS) return;
  const reason = `needs a dense system of ${rows} rows (${what}); the limit is ${MAX_ROWS}.${remedy}`;
  throw new FairflowError("too-large", "problem", reason);
}

export function createDenseMatrix({ store }: Kernel, rows: number): DenseMatrix {
  return store.create(DENSE, { size: (rows + 3) & ~3 });
}

/** About the nanoseconds to clear and factor a matrix, and to solve with its factor. */
export const factorWork = (rows: number): number => rows * rows * (4 + rows / 50);
export const solveWork = (rows: number): number => 0.4 * rows * rows;

/** Rows are factored in multiples of this, which is the kernel's block. */
const BLOCK = 32;

export class Cholesky implements LinearSolver {
  private dense!: DenseMatrix;
  private mark = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly system: NewtonSystem,
    private readonly budget?: Budget,
  ) {}

  *prepare(): Run<boolean> {
    const { kernel, system } = this;
    this.mark = kernel.store.mark();
    this.dense = createDenseMatrix(kernel, system.block.rows);
    const { size, ref } = this.dense;
    const assembling = system.assemble(ref);
    if (assembling && !(yield* assembling)) return false;
    for (let from = 0; ; ) {
      const reach = from * from * from + 6 * SLICE;
      const to = size * size * size <= reach ? size : Math.min(size, Math.max(from + BLOCK, Math.cbrt(reach) & -BLOCK));
      kernel.run.factorRows(ref, from, to);
      if (to === size) return true;
      from = to;
      yield;
      if (this.budget?.interruption()) return false;
    }
  }

  solve(): void {
    this.kernel.run.solveFactored(this.dense.ref, this.system.block.ref);
  }

  release(): void {
    this.kernel.store.release(this.mark);
  }
}
