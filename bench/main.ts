import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import * as Plot from "@observablehq/plot";
import { Command, Option } from "commander";
import { COLOURS, writeChart } from "./chart.js";
import { type Context, printTable, type Table } from "./harness.js";
import { batch } from "./sections/batch.js";
import { kernels } from "./sections/kernels.js";
import { peers } from "./sections/peers.js";
import { reading } from "./sections/reading.js";
import { scale } from "./sections/scale.js";
import { warm } from "./sections/warm.js";

const SECTIONS = { peers, kernels, warm, batch, scale, reading };

const options = new Command("npm run bench --")
  .option("--full", "longer runs, the large problems and the memory checks", false)
  .addOption(new Option("--only <sections...>", "run only these").choices(Object.keys(SECTIONS)))
  .addOption(
    new Option("--networks <folder>", "public network files; see docs/performance.md").env("FAIRFLOW_NETWORKS"),
  )
  .option("--json <file>", "also write the tables as JSON")
  .option("--chart <file>", "draw the peers' table as SVG")
  .parse()
  .opts<Context & { only?: string[]; json?: string; chart?: string }>();

function drawPeers(path: string, { rows }: Table): void {
  const solvers = ["fairflow", "Clarabel", "SCS"];
  const times = rows
    .flatMap((row) => solvers.map((solver) => ({ problem: row.Problem, solver, time: row[`${solver} ms`] })))
    .filter(({ time }) => typeof time === "number");
  const place = { x: "time", y: "problem", fill: "solver" };
  writeChart(path, {
    marginLeft: 90,
    marginRight: 40,
    x: { type: "log", grid: true, ticks: 6, tickFormat: "~g", label: "Milliseconds to solve (no dot: no answer)" },
    y: { domain: rows.map((row) => row.Problem), label: null, grid: true },
    color: { domain: solvers, range: COLOURS },
    marks: [
      Plot.dot(times, { ...place, r: 5 }),
      Plot.text(times.slice(0, solvers.length), { ...place, text: "solver", dy: -14 }),
    ],
  });
}

const machine = `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`;
console.log(machine);
if (!options.networks) console.log("No --networks folder: running the generated problems only.");
const tables: Table[] = [];
for (const [name, section] of Object.entries(SECTIONS)) {
  if (options.only && !options.only.includes(name)) continue;
  const results = await section(options);
  results.forEach(printTable);
  tables.push(...results);
  if (options.json) writeFileSync(options.json, JSON.stringify({ machine, full: options.full, tables }, null, 2));
  if (options.chart && name === "peers") drawPeers(options.chart, results[0]);
}
