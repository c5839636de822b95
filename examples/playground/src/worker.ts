import { layOut } from "../../../src/analysis/drawing/placement.js";
import { readingOf, verdictOf } from "../../../src/analysis/verdict.js";
import { readNetwork } from "../../../src/formats/index.js";
import { createSolver, type Method, type Progress, type Solution, solve } from "../../../src/index.js";
import type { FromWorker, Jobs, ToWorker, Trace } from "./protocol.js";

interface Control {
  signal: AbortSignal;
  onIteration(progress: Progress): void;
}

const TOLERANCES: Record<Method, number> = {
  "path-newton": 1e-8,
  "bush-newton": 1e-6,
  "distributed-newton": 1e-3,
  subgradient: 1e-2,
};
const MAX_FILE_BYTES = 256 * 2 ** 20;

let last: Solution | undefined;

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

  async solve({ problem, warm, unit }, control) {
    // The first solve would otherwise be charged for compiling the kernel.
    if (!last) await solve({ links: [], sessions: [] });
    const began = performance.now();
    last = await solve(problem, { ...control, warmStart: warm ? last : undefined });
    const [{ status, rates, loads, prices }, milliseconds] = [last, performance.now() - began];
    const verdict = verdictOf(await readingOf(problem, last, { unit, signal: control.signal }));
    return { status, verdict, milliseconds, rates, loads, prices };
  },

  paths: async (session) => last?.sessions[session]?.paths ?? [],

  solutionFile: async () => new Blob([JSON.stringify(last)], { type: "application/json" }),

  async trace(problem, { signal }) {
    const traces: Trace[] = [];
    for (const [method, tolerance] of Object.entries(TOLERANCES) as [Method, number][]) {
      if (signal.aborted) break;
      const points: Trace["points"] = [];
      const onIteration = ({ iteration, gap }: Progress): void => void points.push({ iteration, gap });
      const outcome = await solve(problem, { method, tolerance, timeLimit: 1500, signal, onIteration }).then(
        ({ status, iterations }) => `${status} after ${iterations.toLocaleString("en-US")}`,
        (error) =>
          error.code === "too-large"
            ? "too large for this method"
            : problem.objective
              ? "not for this objective"
              : error.message,
      );
      traces.push({ method, outcome, points });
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
