// path-newton beside bush-newton on all pairs of ever larger networks.
import * as Plot from "@observablehq/plot";
import { COLOURS } from "../chart.js";
import { FAMILIES } from "../families.js";
import { type Context, inChild, type Row, type Table } from "../harness.js";

const METHODS = ["path-newton", "bush-newton"] as const;
const GAPS = [1e-2, 1e-3, 1e-4, 1e-6];
/** Past this many nodes path-newton is left out, and bush-newton stops at the second gap. */
const LARGEST_FOR_BOTH = 300;

const heading = (gap: number): string => `Seconds to ${gap.toExponential()}`;

function chartOf(rows: Row[]): Plot.PlotOptions {
  const points = rows
    .flatMap((row) =>
      [1e-3, 1e-6].map((gap) => ({ ...row, gap: `Gap ${gap.toExponential()}`, time: row[heading(gap)] })),
    )
    .filter(({ time }) => typeof time === "number");
  const place = { x: "Sessions", y: "time", fx: "gap" };
  return {
    height: 320,
    x: { type: "log", ticks: 4, tickFormat: "~s" },
    y: { type: "log", grid: true, ticks: 5, tickFormat: "~g", label: "Seconds" },
    fx: { label: null },
    color: { domain: METHODS, range: COLOURS },
    marks: [
      Plot.line(points, { ...place, stroke: "Method", marker: "dot" }),
      Plot.text(
        points,
        Plot.selectLast({ ...place, z: "Method", fill: "Method", text: "Method", dx: -8, dy: -6, textAnchor: "end" }),
      ),
    ],
  };
}

export async function growth({ full }: Context): Promise<Table[]> {
  const seconds = full ? 150 : 20;
  const rows: Row[] = [];
  for (const nodes of full ? [30, 50, 100, 200, 300, 1000] : [30, 50, 100]) {
    for (const method of nodes > LARGEST_FOR_BOTH ? METHODS.slice(1) : METHODS) {
      const gaps = nodes > LARGEST_FOR_BOTH ? GAPS.slice(0, 2) : GAPS;
      const recipe = { ...FAMILIES["allpairs-100"], nodes };
      const result = await inChild("gaps", { name: "all pairs", recipe, method, gaps, seconds });
      const times = gaps.map((gap, i) => [heading(gap), result?.times[i] ?? `over ${seconds}`]);
      rows.push({
        Method: method,
        Nodes: nodes,
        Sessions: result?.sessions,
        ...Object.fromEntries(times),
        "Peak MB": result?.peak,
      });
    }
  }
  return [{ title: "All pairs, one solve in a fresh process", rows, chart: chartOf(rows) }];
}
