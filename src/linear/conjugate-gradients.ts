import type { Budget } from "../kernel/budget.js";
import type { WasmKernel } from "../kernel/kernel.js";
import type { Run } from "../kernel/slices.js";
import type { ImplicitSystem } from "./types.js";

/** Solves a system from its products alone, only as accurately as asked. */
export class ConjugateGradients {
  constructor(
    private readonly kernel: WasmKernel,
    private readonly system: ImplicitSystem,
    private readonly budget: Budget,
  ) {}

  /**
   * Replaces the right side by a solution with that error, or by what `most` products give. If the matrix is as it
   * was, it can start `fromLast` solution. Returns the products that it took, or 0 if the budget interrupts it.
   */
  *solve(allowedError: number, most: number, fromLast = false): Run<number> {
    const { system, budget } = this;
    const { run } = this.kernel;
    const { ref } = system.block;
    run.beginConjugate(ref, fromLast);
    for (let products = 1; ; products++) {
      system.precondition?.();
      run.turnConjugate(ref);
      system.multiply();
      if (!(run.stepConjugate(ref) > allowedError) || products >= most) {
        run.keepSolution(ref);
        return products;
      }
      if (budget.charge(system.productWork) && !(yield* budget.pause())) return 0;
    }
  }
}
