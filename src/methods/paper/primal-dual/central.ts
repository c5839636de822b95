// The dual solvers that need the whole network in one process.
import type { Run } from "../../../kernel/slices.js";
import { solveDualDirectly } from "../direct.js";
import type { WholeNetwork } from "../whole-network.js";
import { type DualSolver, type DualsBlock, MOST_SWEEPS } from "./scheme.js";

export function conjugateGradients(site: WholeNetwork): DualSolver {
  const { kernel, arc } = site;
  return {
    coupling: 1,
    *solve(duals: DualsBlock, allowed: number): Run<boolean> {
      kernel.run.beginDualConjugate(arc.ref, duals.ref);
      let left = MOST_SWEEPS + arc.nodes;
      do {
        const sweeps = kernel.run.sweepConjugate(arc.ref, duals.ref, Math.min(left, site.slice), allowed);
        left -= sweeps;
        if (!(yield* site.count(sweeps))) return false;
      } while (duals.error > allowed && left > 0);
      return true;
    },
  };
}

export function directSolver({ kernel, arc, job }: WholeNetwork): DualSolver {
  return {
    coupling: 1,
    solve: (duals) => solveDualDirectly(kernel, arc, () => kernel.run.findFlowSteps(arc.ref, duals.ref), job.budget),
  };
}
