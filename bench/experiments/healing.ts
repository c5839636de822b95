// What a live network delivers, round by round, while its busiest link fails and comes back.
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { createSolver } from "fairflow";
import { simulateNetwork } from "fairflow/agents";
import { COLOURS, writeChart } from "../chart.js";
import { generate } from "../families.js";
import type { Row, Table } from "../harness.js";
import { scenarioOf, shortfallOf, stagesOf } from "../live/changes.js";

/** The rounds that are plotted before the failure, and after each of the two changes. */
const BEFORE = 50;
const AFTER = 350;

export async function healing(folder: string): Promise<Table> {
  const [start, ...changes] = stagesOf(await createSolver(), generate("wireless-30", 1), 1).slice(0, 3);
  const network = await simulateNetwork(start.problem);
  while (!network.settled) network.run(1);
  const points: { round: number; share: number; line: string }[] = [];
  const rows: Row[] = [];
  let round = -BEFORE;
  for (const stage of [start, ...changes]) {
    // The geometric mean of the optimal rates, against that of the intact network. The weights are equal.
    const optimum = Math.exp(
      stage.best.reduce((sum, rate, f) => sum + Math.log(rate / start.best[f]), 0) / stage.best.length,
    );
    const shortfalls: number[] = [];
    network.update(scenarioOf(stage.problem));
    for (let left = stage === start ? BEFORE : AFTER; left > 0; left--, round++) {
      const lost = shortfallOf(network, stage);
      shortfalls.push(lost);
      points.push(
        { round, share: optimum * Math.exp(-lost), line: "delivered" },
        { round, share: optimum, line: "optimum" },
      );
      network.run(1);
    }
    const roundsTo = (level: number): number => 1 + shortfalls.findLastIndex((lost) => !(lost < level));
    if (stage !== start) rows.push({ Change: stage.name, "Rounds to 1e-2": roundsTo(1e-2), "To 1e-3": roundsTo(1e-3) });
  }
  const lines = ["delivered", "optimum"];
  const place = { x: "round", y: "share", stroke: "line" };
  writeChart(join(folder, "healing.svg"), {
    height: 320,
    marginLeft: 50,
    x: { label: "Rounds since the busiest link failed" },
    y: { grid: true, tickFormat: ".0%", label: "Geometric mean of the rates, against the intact optimum" },
    color: { domain: lines, range: [COLOURS[0], COLOURS[4]] },
    marks: [
      Plot.line(
        points.filter(({ line }) => line === "optimum"),
        { ...place, curve: "step-after", strokeDasharray: "4 3" },
      ),
      Plot.line(
        points.filter(({ line }) => line === "delivered"),
        place,
      ),
      Plot.text([{ round: AFTER, text: "The link comes back" }], {
        x: "round",
        text: "text",
        frameAnchor: "bottom",
        textAnchor: "start",
        dx: 6,
        dy: -6,
      }),
      Plot.ruleX([0, AFTER], { strokeOpacity: 0.3 }),
    ],
  });
  return { title: "A live network through a failure", rows };
}
