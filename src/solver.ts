import { fail } from "./errors.js";
import { type Kernel, loadKernel } from "./kernel/kernel.js";
import { type Run, runInSlices, runToEnd } from "./kernel/slices.js";
import type { Backend, SolverOptions } from "./kernel/types.js";
import type { NamedModel } from "./problem/model.js";
import { readProblem } from "./problem/read.js";
import { applyScenario } from "./problem/scenario.js";
import type { Objective, ReadonlyProblem, Scenario } from "./problem/types.js";
import { readOptions, type SolveOptions } from "./solver/options.js";
import { runMethod } from "./solver/run.js";
import { LazySolution } from "./solver/solution.js";
import type { Solution } from "./solver/types.js";
import { readWarmStart } from "./solver/warm-start.js";

/** One kernel instance and its memory, reused from solve to solve. There is nothing to free. */
export interface Solver {
  readonly backend: Backend;
  solve<O extends Objective = Objective>(problem: ReadonlyProblem<O>, options?: SolveOptions): Solution<O>;
  /** The same solve, pausing every few milliseconds so that timers, messages and aborts get through. */
  solveAsync<O extends Objective = Objective>(
    problem: ReadonlyProblem<O>,
    options?: SolveOptions,
  ): Promise<Solution<O>>;
  /** Validates a problem and reads its names once, for many scenarios. */
  prepare<O extends Objective = Objective>(problem: ReadonlyProblem<O>): PreparedProblem<O>;
}

export interface PreparedProblem<O extends Objective = Objective> {
  /** Solves the problem with the scenario's values in place of its own. Nothing carries over to the next call. */
  solve(scenario?: Scenario, options?: SolveOptions): Solution<O>;
}

function solverOn(kernel: Kernel): Solver {
  let busy = false;

  function* solving(read: () => NamedModel, options: SolveOptions = {}, canPause = false): Run<Solution> {
    if (busy) fail("solver-busy", "solver", "is in the middle of a solve. Wait, or create another.");
    busy = true;
    try {
      const began = performance.now();
      const settings = readOptions(options, kernel.backend);
      const problem = read();
      const warm = options.warmStart && readWarmStart(options.warmStart, problem);
      return LazySolution.of(
        problem,
        yield* runMethod(kernel, { model: problem.model, settings, warm, began, canPause }),
      );
    } finally {
      busy = false;
    }
  }

  return {
    backend: kernel.backend,
    solve: (problem, options) => runToEnd(solving(() => readProblem(problem), options)),
    solveAsync: (problem, options) => runInSlices(solving(() => readProblem(problem), options, true)),
    prepare(problem) {
      const { model, names } = readProblem(problem);
      return {
        solve: (scenario = {}, options) =>
          runToEnd(solving(() => ({ model: applyScenario(model, scenario), names }), options)),
      };
    },
  };
}

export async function createSolver(options?: SolverOptions): Promise<Solver> {
  return solverOn(await loadKernel(options));
}

/** The last call's kernel, and the threads that it asked for. */
let idle: { kernel: Kernel; solver: Solver; threads: number | undefined } | undefined;

/** Solves a problem, with nothing to set up. Calls may overlap. */
export async function solve<O extends Objective = Objective>(
  problem: ReadonlyProblem<O>,
  options?: SolveOptions & Pick<SolverOptions, "threads">,
): Promise<Solution<O>> {
  const hasThreads = typeof options === "object" && options !== null && "threads" in options;
  const { threads, ...others } = hasThreads ? options : {};
  let own = idle?.threads === threads ? idle : undefined;
  if (own) idle = undefined;
  else {
    const kernel = await loadKernel({ threads });
    own = { kernel, solver: solverOn(kernel), threads };
  }
  try {
    return await own.solver.solveAsync(problem, hasThreads ? others : options);
  } finally {
    idle?.kernel.team?.close();
    idle = own.kernel.team?.hasFailed ? undefined : own;
  }
}
