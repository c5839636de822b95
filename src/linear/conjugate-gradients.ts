import type { Budget } from "../kernel/budget.js";
import type { WasmKernel } from "../kernel/kernel.js";
import type { Run } from "../kernel/slices.js";
import type { ImplicitSystem } from "./types.js";

/** Solves a system from matrix-vector products alone, only as accurately as asked. */
export class ConjugateGradients {
  constructor(
    private readonly kernel: WasmKernel,
    private readonly system: ImplicitSystem,
    private readonly budget: Budget,
  ) {}

  /**
   * Replaces the right side by an approximate solution. It stops once the error is within `allowedError`, or after
   * `most` matrix-vector products. `fromLast` starts from the last solution, and needs the matrix to be unchanged.
   * Returns the number of products, or 0 if the budget interrupts it.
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
