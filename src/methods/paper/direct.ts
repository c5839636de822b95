// The centralised dual solve: the system of the sweeps, factored.

import type { Budget } from "../../kernel/budget.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { Run } from "../../kernel/slices.js";
import { Cholesky } from "../../linear/cholesky.js";
import { SYSTEM } from "../../linear/layout.js";
import type { ArcBlock } from "./arc-block.js";

/**
 * Rounds of iterative refinement. The system's condition grows as t², so w is corrected from its true residual, and
 * never solved for outright.
 */
const REFINEMENTS = 2;

/** Solves for `potential` exactly. `findFlowSteps` is the scheme's direction. Returns false if the budget interrupts it. */
export function* solveDualDirectly(
  kernel: Kernel,
  arc: ArcBlock,
  findFlowSteps: () => void,
  budget?: Budget,
): Run<boolean> {
  const { run, store } = kernel;
  const mark = store.mark();
  const block = store.create(SYSTEM, { rowCapacity: arc.nodes * arc.commodities });
  block.rows = block.rowCapacity;
  const cholesky = new Cholesky(kernel, { block, assemble: (dense) => void run.assembleDual(arc.ref, dense) }, budget);
  const isFactored = yield* cholesky.prepare();
  for (let round = 0; isFactored && round < REFINEMENTS; round++) {
    findFlowSteps();
    run.findRateSteps(arc.ref);
    run.writeDualResidual(arc.ref, block.ref);
    cholesky.solve();
    run.correctDual(arc.ref, block.ref);
  }
  store.release(mark);
  return isFactored;
}
