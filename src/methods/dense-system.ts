import { FairflowError } from "../errors.js";
import type { Block } from "../kernel/block.js";
import type { Kernel } from "../kernel/kernel.js";
import { DENSE } from "../kernel/layouts.js";
import type { Budget, Run } from "./budget.js";

export type DenseSystem = Block<typeof DENSE>;

const MAX_ROWS = 10_000;

/** Multiply-adds between two looks at the clock: some tens of milliseconds. */
const SLICE = 3e8;

export function refuseLargeSystem(rows: number, what: string, remedy = ""): void {
  if (rows <= MAX_ROWS) return;
  const reason = `needs a dense system of ${rows} rows (${what}); the limit is ${MAX_ROWS}.${remedy}`;
  throw new FairflowError("too-large", "problem", reason);
}

export function createDenseSystem({ store }: Kernel, rows: number): DenseSystem {
  return store.create(DENSE, { rows, size: (rows + 3) & ~3 });
}

/** Factors a system that is too small to need slices, and says whether this is one. It spares making a generator. */
export function factorIfSmall({ run }: Kernel, system: DenseSystem): boolean {
  const { size } = system;
  if (size * size * size > 6 * SLICE) return false;
  run.factorRows(system.ref, 0, size);
  return true;
}

/** Factors the system in slices. Returns false if the budget interrupts it. */
export function* factor({ run }: Kernel, system: DenseSystem, budget: Budget): Run<boolean> {
  const { size } = system;
  for (let from = 0; ; ) {
    const to = Math.min(size, Math.max(from + 32, Math.cbrt(from ** 3 + 6 * SLICE) & ~31));
    run.factorRows(system.ref, from, to);
    if (to === size) return true;
    from = to;
    yield;
    if (budget.interruption()) return false;
  }
}
