import { FairflowError } from "../errors.js";
import type { Backend } from "../kernel/types.js";
import type { Method, Solution, SolutionJSON } from "../solution/types.js";
import { show, suggestion } from "../text.js";

export interface Progress {
  iteration: number;
  /** The best certified gap so far, with its utility and bound. */
  gap: number;
  utility: number;
  bound: number;
  /** Milliseconds since the solve began. */
  elapsed: number;
  /** `distributed-newton` only. */
  sweeps?: number;
}

export interface SolveOptions {
  method?: Method;
  /** The gap to reach. Default 1e-6 for `path-newton`, and 1e-2 for the others. */
  tolerance?: number;
  maxIterations?: number;
  /** Milliseconds. */
  timeLimit?: number;
  /** An `AbortSignal`, or anything with `aborted`. */
  signal?: { readonly aborted: boolean };
  onIteration?: (progress: Progress) => void;
  /** `path-newton`: at most as many paths as sessions plus saturated links. */
  sparse?: boolean;
  /** `path-newton`: an earlier solution of a similar problem. */
  warmStart?: Solution | SolutionJSON;
  /** `distributed-newton`: the paper's sweeps (the default), or a centralised dense solve. */
  dual?: "splitting" | "direct";
  /** The paper's α, above 0.5. Default 0.55. */
  splittingAlpha?: number;
  /** From 0 (the paper's scheme) to below 1. By default it follows the number of sweeps. */
  momentum?: number;
  /** `subgradient`: a factor on its step rule. Default 1. */
  stepSize?: number;
}

export type Settings = SolveOptions & Required<Pick<SolveOptions, "method" | "tolerance" | "maxIterations">>;

const DEFAULTS: Record<Method, { tolerance: number; maxIterations: number }> = {
  "path-newton": { tolerance: 1e-6, maxIterations: 1000 },
  "distributed-newton": { tolerance: 1e-2, maxIterations: 5000 },
  subgradient: { tolerance: 1e-2, maxIterations: 5_000_000 },
};

export const METHODS = Object.keys(DEFAULTS) as Method[];

type Rule = [test: (value: unknown) => boolean, what: string, only?: Method];

const number =
  (test: (value: number) => boolean) =>
  (value: unknown): boolean =>
    typeof value === "number" && test(value);

const RULES: Record<keyof SolveOptions, Rule> = {
  method: [(v) => METHODS.includes(v as Method), `one of ${METHODS.join(", ")}`],
  tolerance: [number((v) => v > 0 && v < 1), "a number above 0 and below 1"],
  maxIterations: [number((v) => v >= 0 && Math.floor(v) === v), "a whole number, 0 or more"],
  timeLimit: [number((v) => v >= 0), "a number of milliseconds, 0 or more"],
  signal: [(v) => typeof (v as AbortSignal | null)?.aborted === "boolean", "an AbortSignal"],
  onIteration: [(v) => typeof v === "function", "a function"],
  sparse: [(v) => typeof v === "boolean", "true or false", "path-newton"],
  warmStart: [(v) => typeof v === "object" && v !== null, "an earlier solution", "path-newton"],
  dual: [(v) => v === "splitting" || v === "direct", '"splitting" or "direct"', "distributed-newton"],
  splittingAlpha: [number((v) => v > 0.5 && v <= 100), "a number above 0.5, up to 100", "distributed-newton"],
  momentum: [number((v) => v >= 0 && v < 1), "a number from 0 to below 1", "distributed-newton"],
  stepSize: [number((v) => v >= 1e-6 && v <= 1e6), "a number from 1e-6 to 1e6", "subgradient"],
};

export function badOption(place: string, reason: string): never {
  throw new FairflowError("invalid-option", place, reason);
}

/** Validates the options and fills in the defaults. */
export function readOptions(options: SolveOptions, backend: Backend): Settings {
  if (typeof options !== "object" || options === null)
    badOption("options", `must be an object, but is ${show(options)}.`);
  const method = options.method ?? "path-newton";
  if (!METHODS.includes(method)) badOption("method", `must be ${RULES.method[1]}, but is ${show(method)}.`);
  for (const key in options) {
    if (!Object.hasOwn(RULES, key)) {
      const hint = key === "backend" || key === "module" ? " Give it to createSolver." : "";
      badOption("options", `unknown key ${show(key)}.${hint || suggestion(key, Object.keys(RULES))}`);
    }
    const value = options[key as keyof SolveOptions];
    if (value === undefined) continue;
    const [test, what, only] = RULES[key as keyof SolveOptions];
    if (!test(value)) badOption(key, `must be ${what}, but is ${show(value)}.`);
    if (only && only !== method && value !== false) badOption(key, `applies to ${only}, not to ${method}.`);
    if (options.dual === "direct" && (key === "splittingAlpha" || key === "momentum")) {
      badOption(key, 'applies to dual "splitting", not to "direct".');
    }
  }
  if (method === "path-newton" && backend === "ts") {
    badOption("method", 'path-newton needs the wasm back end. With "ts", choose distributed-newton or subgradient.');
  }
  // Spelled out, because a spread costs a twentieth of a small solve.
  const { tolerance = DEFAULTS[method].tolerance, maxIterations = DEFAULTS[method].maxIterations } = options;
  const { timeLimit, signal, onIteration, sparse, warmStart, dual, splittingAlpha, momentum, stepSize } = options;
  return {
    method,
    tolerance,
    maxIterations,
    timeLimit,
    signal,
    onIteration,
    sparse,
    warmStart,
    dual,
    splittingAlpha,
    momentum,
    stepSize,
  };
}
