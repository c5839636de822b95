// The methods, with their defaults and what they can take on.
import { badOption } from "../errors.js";
import { bushNewton } from "../methods/bush/bush-newton.js";
import type { MethodRun } from "../methods/job.js";
import { distributedNewton } from "../methods/paper/distributed-newton.js";
import { subgradient } from "../methods/paper/subgradient.js";
import { pathNewton } from "../methods/path/path-newton.js";
import type { Method } from "../methods/settings.js";
import { invalid } from "../problem/checks.js";
import type { Model } from "../problem/model.js";

interface Entry {
  run: MethodRun;
  tolerance: number;
  maxIterations: number;
  needsWasm?: true;
}

export const METHODS: Record<Method, Entry> = {
  "path-newton": { run: pathNewton, tolerance: 1e-6, maxIterations: 1000, needsWasm: true },
  "bush-newton": { run: bushNewton, tolerance: 1e-6, maxIterations: 1000, needsWasm: true },
  "distributed-newton": { run: distributedNewton, tolerance: 1e-2, maxIterations: 5000 },
  subgradient: { run: subgradient, tolerance: 1e-2, maxIterations: 5_000_000 },
};

/** Refuses a problem that the method cannot take on. */
export function refuseUnfit({ shape: { allowed, objective } }: Model, method: Method = "path-newton"): void {
  if (method === "path-newton") return;
  if (objective && !(method === "bush-newton" && objective !== "max-min")) {
    const solves = method === "bush-newton" ? "the other three" : '"utility" alone';
    badOption("method", `${method} solves ${solves}, not the objective "${objective}". Name no method.`);
  }
  for (const f of allowed?.keys() ?? []) {
    invalid(`sessions[${f}].paths`, `${method} routes over all links and cannot keep to given paths. Use path-newton.`);
  }
}
