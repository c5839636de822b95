import type { Problem } from "fairflow";
import { layOut } from "../../../src/analysis/drawing/placement.js";
import { readingOf, verdictOf } from "../../../src/analysis/verdict.js";
import { readNetwork } from "../../../src/formats/index.js";
import { createSolver, type Progress, type Solution, type SolveOptions, solve } from "../../../src/index.js";
import { type Choice, type FromWorker, hasSteps, type Jobs, type Step, type ToWorker, type Trace } from "./protocol.js";

interface Control {
  signal: AbortSignal;
  onIteration(progress: Progress): void;
}

const COMPARED: Record<string, Choice> = {
  "primal-dual": { method: "distributed-newton", scheme: "primal-dual" },
  barrier: { method: "distributed-newton", scheme: "barrier" },
  subgradient: { method: "subgradient" },
};
/** Milliseconds for each of them. */
const COMPARED_FOR = 1500;
/** The steps of a run that are kept to plot and to replay. */
const MOST_STEPS = 120;
const MAX_FILE_BYTES = 256 * 2 ** 20;

let last: Solution | undefined;

/** Only the primal-dual scheme goes far past the default gap in the time that someone will wait. */
const optionsOf = (choice: Choice): SolveOptions => ({
  ...choice,
  tolerance: choice.scheme === "primal-dual" ? 1e-5 : undefined,
});

async function solveInSteps(problem: Problem, choice: Choice, options: SolveOptions): Promise<[Solution, Step[]]> {
  const steps: Step[] = [];
  const onIteration = (progress: Progress): void => {
    const { iteration, sweeps = iteration, gap } = progress;
    if (hasSteps(choice)) steps.push({ iteration, sweeps, gap });
    options.onIteration?.(progress);
  };
  const solution = await solve(problem, { ...optionsOf(choice), ...options, onIteration });
  const stride = Math.ceil(steps.length / MOST_STEPS);
  return [solution, steps.filter((_, i) => i % stride === 0 || i === steps.length - 1)];
}

const JOBS: {
  [Name in keyof Jobs]: (input: Parameters<Jobs[Name]>[0], control: Control) => Promise<ReturnType<Jobs[Name]>>;
} = {
  async read({ files, options }) {
    // One byte past the limit is enough for the reader to refuse a file.
    const read = files.map(async (file) => ({
      name: file.name,
      content: await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer(),
    }));
    return readNetwork(await Promise.all(read), options);
  },

  layOut: async (network) => layOut(network),

  async solve({ problem, warm, unit, choice }, control) {
    // The first solve would otherwise be charged for compiling the kernel.
    if (!last) await solve({ links: [], sessions: [] });
    const began = performance.now();
    const warmStart = warm && !choice.method ? last : undefined;
    const [solution, steps] = await solveInSteps(problem, choice, { ...control, warmStart });
    last = solution;
    const [{ status, rates, loads, prices }, milliseconds] = [last, performance.now() - began];
    const verdict = verdictOf(await readingOf(problem, last, { unit, signal: control.signal }));
    return { status, verdict, milliseconds, rates, loads, prices, steps };
  },

  async stopAt({ problem, choice, iteration }) {
    const { rates, loads, prices } = await solve(problem, { ...optionsOf(choice), maxIterations: iteration });
    return { rates, loads, prices };
  },

  paths: async (session) => last?.sessions[session]?.paths ?? [],

  solutionFile: async () => new Blob([JSON.stringify(last)], { type: "application/json" }),

  async trace(problem, { signal }) {
    const traces: Trace[] = [];
    for (const [name, choice] of Object.entries(COMPARED)) {
      if (signal.aborted) break;
      try {
        const [{ status }, steps] = await solveInSteps(problem, choice, { timeLimit: COMPARED_FOR, signal });
        traces.push({ name, outcome: `${status} after ${(steps.at(-1)?.sweeps ?? 0).toLocaleString("en-US")}`, steps });
      } catch (error) {
        const { code, message } = error as { code?: string; message: string };
        const outcome = problem.objective ? "not for this objective" : code === "too-large" ? "too large" : message;
        traces.push({ name, outcome, steps: [] });
      }
    }
    return traces;
  },

  /** The median of five turns each, after a warm-up. A long solve is cut to the steps that TypeScript manages in a second. */
  async race(problem) {
    const [wasm, ts] = await Promise.all([createSolver(), createSolver({ backend: "ts" })]);
    const method = "distributed-newton";
    const maxIterations = Math.max(1, ts.solve(problem, { method, timeLimit: 1000 }).iterations);
    const turns = [0, 1, 2, 3, 4, 5].map(() =>
      [wasm, ts].map((solver) => {
        const began = performance.now();
        let solves = 0;
        for (; performance.now() - began < 60; solves++) solver.solve(problem, { method, maxIterations });
        return (performance.now() - began) / solves;
      }),
    );
    const median = (side: number): number =>
      turns
        .slice(1)
        .map((turn) => turn[side])
        .sort((a, b) => a - b)[2];
    return { wasm: median(0), ts: median(1), iterations: maxIterations };
  },
};

const running = new Map<number, AbortController>();
const reply = (message: FromWorker): void => postMessage(message);

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  if ("cancel" in data) return running.get(data.cancel)?.abort();
  const { id, name, input } = data;
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const onIteration = (progress: Progress): void => reply({ id, progress });
    reply({ id, result: await JOBS[name](input as never, { signal: controller.signal, onIteration }) });
  } catch (error) {
    reply({ id, error: (error as Error).message });
  }
  running.delete(id);
});
