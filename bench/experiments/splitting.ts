// Experiment 1: the splitting's error by sweep, for alpha from 0.55 to 1.
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { createKernels } from "fairflow/kernel";
import { COLOURS, writeChart } from "../chart.js";
import { flatten, generate } from "../families.js";
import { median, type Table } from "../harness.js";

const ALPHAS = [0.55, 0.65, 0.75, 0.85, 1];
const SEEDS = 50;

/** The distance to the exact w after each sweep, from w = 1 until it is under 1e-6. */
async function errors(seed: number, alpha: number): Promise<number[]> {
  const kernels = await createKernels(flatten(generate("wireless-10", seed)));
  kernels.split(alpha);
  kernels.solveDual();
  const exact = kernels.potential.slice();
  const w = kernels.potential;
  w.set(kernels.gain.map(Math.sign));
  const trace: number[] = [];
  for (;;) {
    trace.push(Math.hypot(...w.map((value, i) => value - exact[i])));
    if (trace[trace.length - 1] < 1e-6) return trace;
    kernels.sweep(1);
  }
}

export async function splitting(folder: string): Promise<Table> {
  const traces = await Promise.all(
    ALPHAS.map((alpha) => Promise.all(Array.from({ length: SEEDS }, (_, seed) => errors(seed, alpha)))),
  );
  const points = traces.flatMap(([trace], i) => {
    const stride = Math.ceil(trace.length / 80);
    return trace
      .map((error, sweep) => ({ sweep, error, alpha: `α ${ALPHAS[i]}` }))
      .filter(({ sweep }) => sweep % stride === 0 || sweep === trace.length - 1);
  });
  const place = { x: "sweep", y: "error", z: "alpha" };
  writeChart(join(folder, "splitting.svg"), {
    height: 320,
    marginLeft: 56,
    marginRight: 30,
    x: { label: "Sweeps" },
    y: { type: "log", grid: true, ticks: 5, tickFormat: ".0e", label: "Error in w", insetBottom: 22 },
    color: { range: COLOURS },
    marks: [
      Plot.line(points, { ...place, stroke: "alpha" }),
      Plot.text(points, Plot.selectLast({ ...place, text: "alpha", fill: "alpha", dy: 11 })),
    ],
  });
  const rows = traces.map((bySeed, i) => ({
    Alpha: String(ALPHAS[i]),
    "Sweeps, seed 0": bySeed[0].length - 1,
    "Median sweeps": median(bySeed.map((trace) => trace.length - 1)),
    "Median share of alpha 1's": median(
      bySeed.map((trace, seed) => (trace.length - 1) / (traces[ALPHAS.length - 1][seed].length - 1)),
    ),
  }));
  return { title: `1. Sweeps to an error of 1e-6, on ${SEEDS} networks of 10 nodes and 3 sessions`, rows };
}
