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

  /** Replaces the right side by a solution with that error, or by what `most` products give. Returns false if interrupted. */
  *solve(allowedError: number, most: number): Run<boolean> {
    const { system, budget } = this;
    const { run } = this.kernel;
    const { ref } = system.block;
    run.beginConjugate(ref);
    for (let left = most; ; ) {
      system.precondition?.();
      run.turnConjugate(ref);
      system.multiply();
      if (!(run.stepConjugate(ref) > allowedError) || --left <= 0) return true;
      if (budget.charge(system.productWork) && !(yield* budget.pause())) return false;
    }
  }
}
