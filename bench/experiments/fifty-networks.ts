// Experiment 3: Newton against subgradient on fifty networks of 30 nodes and 6 sessions, to the same certified gap.
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { createSolver, type Problem, type SolveOptions } from "fairflow";
import { COLOURS, writeChart } from "../chart.js";
import { generate } from "../families.js";
import { mean, median, type Table, timed } from "../harness.js";

/** The likelier come first, so that the others can be cut short. */
const STEP_SIZES = [0.6, 1, 0.3, 2, 0.15, 4, 0.08, 0.04, 0.02];
const MOST_ITERATIONS = 400_000;

/** The height of the agents' spanning tree, which grows from the first node. */
function treeHeight({ links }: Problem): number {
  const depth = new Map([[links[0].from, 0]]);
  for (const [node, hops] of depth)
    for (const { from, to } of links) if (from === node && !depth.has(to)) depth.set(to, hops + 1);
  return Math.max(...depth.values());
}

interface Result {
  seed: number;
  reached: boolean;
  iterations: number;
  rounds: number;
  milliseconds: number;
}

export async function fiftyNetworks(folder: string): Promise<Table> {
  const solver = await createSolver();
  const problems = Array.from({ length: 50 }, (_, seed) => generate("wireless-30", seed));
  const solveOne = (seed: number, options: SolveOptions): Result => {
    const [milliseconds, { status, iterations, sweeps }] = timed(() =>
      solver.solve(problems[seed], { ...options, tolerance: 1e-2 }),
    );
    // A Newton step adds three sums that go up the tree and down again. A subgradient iteration is one round.
    const rounds = sweeps === undefined ? iterations : sweeps + 6 * treeHeight(problems[seed]) * iterations;
    return { seed, reached: status === "optimal", iterations, rounds, milliseconds };
  };
  const solveAll = (options: SolveOptions): Result[] => problems.map((_, seed) => solveOne(seed, options));
  const byStepSize: Result[][] = [];
  for (const stepSize of STEP_SIZES) {
    // A run is cut short once it can be the best neither for its network, nor in the sum over all of them.
    let left = Math.min(...byStepSize.map((results) => results.reduce((sum, { rounds }) => sum + rounds, 0)));
    const results = problems.map((_, seed) => {
      const toBeat = Math.max(left, Math.min(...byStepSize.map((earlier) => earlier[seed].rounds)));
      const maxIterations = Math.min(MOST_ITERATIONS, toBeat + 1);
      const result = solveOne(seed, { method: "subgradient", stepSize, maxIterations });
      left -= result.rounds;
      return result;
    });
    byStepSize.push(results);
  }
  const costs = byStepSize.map((results) => mean(results.map(({ rounds }) => rounds)));
  const best = costs.indexOf(Math.min(...costs));
  const contestants: Record<string, Result[]> = {
    "Newton, plain splitting": solveAll({ method: "distributed-newton", momentum: 0 }),
    "Newton, momentum": solveAll({ method: "distributed-newton", scheme: "barrier" }),
    [`Subgradient, best step size (${STEP_SIZES[best]})`]: byStepSize[best],
    "Subgradient, best for each network": problems.map((_, seed) =>
      byStepSize.map((results) => results[seed]).reduce((a, b) => (b.rounds < a.rounds ? b : a)),
    ),
  };

  const dots = Object.entries(contestants).flatMap(([method, results]) =>
    results.map((result) => ({ ...result, method })),
  );
  writeChart(join(folder, "fifty-networks.svg"), {
    height: 260,
    marginLeft: 240,
    marginRight: 30,
    x: { type: "log", grid: true, label: "Message rounds (line) and Newton steps (ring), for each network" },
    y: { domain: Object.keys(contestants), label: null },
    color: { domain: Object.keys(contestants), range: COLOURS },
    marks: [
      Plot.tickX(dots, { x: "rounds", y: "method", stroke: "method", strokeOpacity: 0.6, inset: 8 }),
      Plot.dot(
        dots.filter(({ method }) => method.startsWith("Newton")),
        { x: "iterations", y: "method", stroke: "method", strokeOpacity: 0.5 },
      ),
    ],
  });
  const rows = Object.entries(contestants).map(([method, results]) => ({
    Method: method,
    Reached: results.filter(({ reached }) => reached).length,
    "Mean iterations": mean(results.map(({ iterations }) => iterations)),
    "Mean rounds": mean(results.map(({ rounds }) => rounds)),
    "Median rounds": median(results.map(({ rounds }) => rounds)),
    "Mean ms": mean(results.map(({ milliseconds }) => milliseconds)),
  }));
  return { title: "3. Fifty networks of 30 nodes and 6 sessions, to a certified gap of 1e-2", rows };
}
