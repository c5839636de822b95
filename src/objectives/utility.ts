// The greatest sum of concave utilities. It takes one stage, and the duality bound of assembly/proof proves it.
import type { Run } from "../kernel/slices.js";
import type { Job, MethodRun, Outcome } from "../methods/job.js";
import { invalid } from "../problem/checks.js";
import type { Certified } from "../proof/routes.js";

export function* maximiseUtility(job: Job, method: MethodRun): Run<Outcome & { point: Certified }> {
  if (job.network.net.sessions === 0) return { point: { routes: job.prover.found, gap: 0 }, shortfall: "stalled" };
  const { point, shortfall, isCut } = yield* method(job);
  if (point) return { point, shortfall, isCut };
  invalid(
    "problem",
    "its utilities are beyond the range of floating point. Use a unit in which the capacities are near 1.",
  );
}
