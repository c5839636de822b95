// What a caller may ask of a method.
import type { LinearObjective } from "../problem/types.js";

export type Method = "path-newton" | "bush-newton" | "distributed-newton" | "subgradient";

export type SchemeName = "primal-dual" | "barrier";

export interface Progress {
  iteration: number;
  /** The best certified gap so far, with its utility and bound. */
  gap: number;
  /** Under any other objective, `value` stands in its place. */
  utility: number;
  value?: number;
  /** What `value` is of. Until its demands fit, `least-cost` reports on `least-utilisation`. */
  objective?: LinearObjective;
  /** `max-min`: how many levels are settled. */
  levels?: number;
  /** The class that is being solved, where sessions have priorities. */
  priority?: number;
  bound: number;
  /** Milliseconds since the solve began. */
  elapsed: number;
  /** `distributed-newton` only. */
  sweeps?: number;
}

export interface MethodOptions {
  /** By default `path-newton` or `bush-newton`, whichever suits the problem. */
  method?: Method;
  /** The gap to reach. Default 1e-6, but 1e-2 for `distributed-newton` and `subgradient`. */
  tolerance?: number;
  maxIterations?: number;
  /** Milliseconds. */
  timeLimit?: number;
  /** An `AbortSignal`, or anything with `aborted`. */
  signal?: { readonly aborted: boolean };
  onIteration?: (progress: Progress) => void;
  /** Gets the lines of an iteration log, for people to read. */
  log?: (line: string) => void;
  /** `path-newton`: at most as many paths as sessions plus saturated links. */
  sparse?: boolean;
  /** Of all the routings that give these rates, one of least Σ cost × load. On by default for `least-utilisation`. */
  shortest?: boolean;
  /**
   * `distributed-newton`: `primal-dual` steps, or the paper's own `barrier`. The default is `primal-dual`, unless
   * `momentum`, `splittingAlpha` or `dual: "splitting"` is given.
   */
  scheme?: SchemeName;
  /**
   * How `distributed-newton` finds its node prices: by `conjugate` gradients (the default of `primal-dual`), by the
   * paper's `splitting` (the default of `barrier`), or by a `direct` dense solve.
   */
  dual?: "conjugate" | "splitting" | "direct";
  /** `barrier`: the paper's α, above 0.5. Default 0.55. */
  splittingAlpha?: number;
  /** `barrier`: from 0 (the paper's plain splitting) to below 1. By default it follows the number of sweeps. */
  momentum?: number;
  /** `subgradient`: a factor on its step rule. Default 1. */
  stepSize?: number;
}

export interface Settings extends MethodOptions {
  tolerance: number;
  /** Only the figures will be read, so the routes need not be made fit to install. */
  skipsPostsolve?: boolean;
}
