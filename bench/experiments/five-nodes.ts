// Experiment 2: five nodes and two sessions. Their routes, and both objectives by Newton step.

import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { loadKernel } from "../../src/kernel/kernel.js";
import { runToEnd } from "../../src/kernel/slices.js";
import type { UtilityJob } from "../../src/methods/job.js";
import { BarrierScheme } from "../../src/methods/paper/barrier/scheme.js";
import { distributedNewton } from "../../src/methods/paper/distributed-newton.js";
import type { Scheme } from "../../src/methods/paper/site.js";
import type { WholeNetwork } from "../../src/methods/paper/whole-network.js";
import { readProblem } from "../../src/problem/read.js";
import { readOptions } from "../../src/solver/options.js";
import { runMethod } from "../../src/solver/run.js";
import { LazySolution } from "../../src/solver/solution.js";
import type { Solution } from "../../src/solver/types.js";
import { COLOURS, writeChart } from "../chart.js";
import { generateWithPoints, type Point } from "../families.js";
import { check, type Row, type Table } from "../harness.js";

type Sample = { step: number; value: number; objective: string };

/** Records Σ ln s, and that plus the barrier over t, in the problem's units. */
class RecordingScheme extends BarrierScheme {
  constructor(
    private readonly whole: WholeNetwork,
    private readonly samples: Sample[],
  ) {
    super(whole, whole.job.settings);
  }

  override *step(): ReturnType<Scheme["step"]> {
    const ending = yield* super.step();
    const { job, arc } = this.whole;
    const { units } = job.network;
    const logs = (values: Float64Array): number =>
      values.reduce((sum, value) => sum + (value > 0 ? Math.log(value * units.rate) : 0), 0);
    const barrier = ((logs(arc.rate) + logs(arc.flow) + logs(arc.slack)) * units.utility) / this.schedule.t;
    const step = job.budget.iterations + 1;
    this.samples.push(
      { step, value: logs(arc.rate), objective: "true" },
      { step, value: logs(arc.rate) + barrier, objective: "with barrier" },
    );
    return ending;
  }
}

function drawRoutes(path: string, { sessions, links }: Solution, points: Point[]): void {
  const at = (id: string | number): Point => points[Number(String(id).slice(1))];
  const titles = sessions.map(
    ({ source, destination, rate }) => `${source} → ${destination}: ${rate.toFixed(2)} b/s/Hz`,
  );
  const arrows = sessions.flatMap(({ paths, rate: total }, f) =>
    links.flatMap(({ from, to }, l) => {
      const rate = paths.reduce((sum, route) => sum + (route.links.includes(l) ? route.rate : 0), 0);
      const [a, b] = [at(from), at(to)];
      return rate > 0.005 * total ? [{ title: titles[f], x1: a.x, y1: a.y, x2: b.x, y2: b.y, rate }] : [];
    }),
  );
  const names = points.map((_, n) => `n${n}`);
  const ends = { fx: "title", x1: "x1", y1: "y1", x2: "x2", y2: "y2" };
  const middle = {
    fx: "title",
    x: (d: (typeof arrows)[0]) => (d.x1 + d.x2) / 2,
    y: (d: (typeof arrows)[0]) => (d.y1 + d.y2) / 2,
  };
  writeChart(path, {
    height: 340,
    marginBottom: 10,
    inset: 24,
    x: { axis: null },
    y: { axis: null },
    fx: { label: null, axis: "top" },
    color: { range: COLOURS },
    marks: [
      Plot.link(links, {
        x1: (l) => at(l.from).x,
        y1: (l) => at(l.from).y,
        x2: (l) => at(l.to).x,
        y2: (l) => at(l.to).y,
        stroke: "#e2e8f0",
      }),
      Plot.arrow(arrows, { ...ends, stroke: "title", strokeWidth: 2, inset: 14 }),
      Plot.text(arrows, { ...middle, text: (d) => d.rate.toFixed(1), fill: "black", stroke: "white", strokeWidth: 8 }),
      Plot.dot(points, { x: "x", y: "y", r: 12, fill: "white", stroke: "#334155" }),
      Plot.text(points, { x: "x", y: "y", text: names }),
    ],
  });
}

export async function fiveNodes(folder: string): Promise<Table> {
  const { problem, points } = generateWithPoints("wireless-5");
  const named = readProblem(problem);
  const kernel = await loadKernel();
  const rows: Row[] = [];
  for (const [scheme, momentum] of [
    ["plain splitting", 0],
    ["momentum", undefined],
  ] as const) {
    const samples: Sample[] = [];
    const task = {
      model: named.model,
      settings: readOptions({ method: "distributed-newton", scheme: "barrier", tolerance: 1e-3, momentum }, "wasm"),
      began: performance.now(),
      engines: {
        "distributed-newton": {
          run: (job: UtilityJob) => distributedNewton(job, (site) => new RecordingScheme(site, samples)),
        },
      },
    };
    const solution = LazySolution.of(named, runToEnd(runMethod(kernel, task)));
    check(solution.status === "optimal", `five nodes ended as ${solution.status}`);
    rows.push({
      Scheme: scheme,
      "Newton steps": solution.iterations,
      Sweeps: solution.sweeps,
      Rates: Array.from(solution.rates, (rate) => rate.toFixed(2)).join(", "),
    });
    if (momentum !== 0) continue;
    drawRoutes(join(folder, "routes.svg"), solution, points);
    const place = { x: "step", y: "value", z: "objective" };
    writeChart(join(folder, "objectives.svg"), {
      height: 300,
      x: { label: "Newton step" },
      y: { grid: true, label: "Objective" },
      color: { range: COLOURS },
      marks: [
        Plot.line(samples, { ...place, stroke: "objective", marker: "dot" }),
        Plot.text(
          samples,
          Plot.selectFirst({ ...place, text: "objective", fill: "objective", textAnchor: "start", dx: 8, dy: -10 }),
        ),
      ],
    });
  }
  return { title: "2. Five nodes and two sessions, to a certified gap of 1e-3", rows };
}
