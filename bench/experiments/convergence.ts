// The proved gap against the sweeps, for both schemes and the subgradient method, on public networks.
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { createSolver, type Progress, type SolveOptions } from "fairflow";
import { COLOURS, writeChart } from "../chart.js";
import type { Row, Table } from "../harness.js";
import { loadProblem } from "../problems.js";

const CONTESTANTS: Record<string, SolveOptions> = {
  "primal-dual": { method: "distributed-newton" },
  "primal-dual, splitting": { method: "distributed-newton", scheme: "primal-dual", dual: "splitting" },
  barrier: { method: "distributed-newton", scheme: "barrier" },
  subgradient: { method: "subgradient" },
};
const MOST_SWEEPS = 1_000_000;

export async function convergence(folder: string, networks: string): Promise<Table> {
  const solver = await createSolver();
  const points: { network: string; method: string; sweeps: number; gap: number }[] = [];
  const rows: Row[] = [];
  for (const network of ["abilene", "geant", "germany50"]) {
    const problem = loadProblem({ name: network, networks, demands: "cap" });
    if (!problem) continue;
    const row: Row = { Network: network };
    for (const [method, options] of Object.entries(CONTESTANTS)) {
      const signal = { aborted: false };
      const own: typeof points = [];
      const onIteration = ({ iteration, sweeps = iteration, gap }: Progress): void => {
        signal.aborted = sweeps > MOST_SWEEPS;
        if (!signal.aborted) own.push({ network, method, sweeps, gap });
      };
      solver.solve(problem, { ...options, tolerance: 1e-6, signal, onIteration });
      const sweepsTo = (mark: number): string =>
        own.find(({ gap }) => gap <= mark)?.sweeps.toLocaleString("en-US") ?? "–";
      row[method] = `${sweepsTo(1e-2)} / ${sweepsTo(1e-6)}`;
      points.push(...own);
    }
    rows.push(row);
  }
  const place = { x: "sweeps", y: "gap", fx: "network", stroke: "method" };
  const legend = Object.keys(CONTESTANTS).map((method, i) => ({
    method,
    gap: 10 ** (0.45 * (3 - i) - 6),
    network: "germany50",
  }));
  writeChart(join(folder, "convergence.svg"), {
    height: 340,
    width: 860,
    marginRight: 140,
    marginLeft: 50,
    x: { type: "log", ticks: 4, tickFormat: "~s", label: "Sweeps, or rounds of back-pressure" },
    y: { type: "log", domain: [1e-6, 1], grid: true, ticks: 6, tickFormat: ".0e", label: "Proved gap" },
    fx: { label: null, axis: "top", padding: 0.12 },
    color: { domain: Object.keys(CONTESTANTS), range: COLOURS },
    marks: [
      Plot.line(points, { ...place, clip: true }),
      Plot.text(legend, {
        y: "gap",
        fx: "network",
        text: "method",
        fill: "method",
        frameAnchor: "right",
        textAnchor: "start",
        dx: 8,
      }),
    ],
  });
  return { title: "Sweeps to a proved gap of 1e-2 / 1e-6, within a million", rows };
}
