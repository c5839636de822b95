// Progressive filling, against the simplex method and a plain filling loop.
import { expect, it } from "vitest";
import { flowsOnFatTree } from "../../../bench/changes.js";
import { seeded } from "../../../bench/families.js";
import { scanningFiller } from "../../../bench/filling.js";
import { createTracker } from "../../../src/index.js";
import { seeds } from "../../support/audit.js";
import { expectProven } from "../../support/audit-linear.js";
import { changingProblem } from "../../support/changes.js";
import { expectClose } from "../../support/dense.js";
import { engineNames, solveWithTurns } from "../../support/turns.js";

const levelsOf = ({ levels, sessions, links }) => [
  levels,
  ...[sessions, links].map((list) => list.map(({ level }) => level)),
];

it("gives the simplex method's rates, levels and bound, with weights, limits and links that are down", async () => {
  let filled = 0;
  for (const seed of seeds(Number(process.env.FAIRFLOW_RANDOM ?? 500) / 2)) {
    const { problem } = changingProblem(seed, "max-min", "fixed");
    const pivoted = solveWithTurns(problem, {}, { filling: { suits: () => false } }).solution;
    for (const solution of [solveWithTurns(problem).solution, (await createTracker(problem)).solve()]) {
      expectProven(problem, solution, 1e-12);
      expect(levelsOf(solution), `seed ${seed}`).toEqual(levelsOf(pivoted));
      expectClose([1, solution.bound, ...solution.rates], [1, pivoted.bound, ...pivoted.rates], 1e-9);
      filled += Number(engineNames(solution).join() === "filling");
    }
  }
  expect(filled).toBeGreaterThan(300);
});

it("gives a plain loop's rates on a fat tree, as flows come and go", async () => {
  const random = seeded(2);
  const { links, newFlow } = flowsOnFatTree(6, random);
  const flows = [];
  const fill = scanningFiller(links);
  const tracker = await createTracker({ objective: "max-min", links, sessions: [] });
  for (let event = 0; event < 1000; event++) {
    if (event >= 150) tracker.removeSession(Math.floor(150 * random()));
    const flow = newFlow();
    flows[tracker.addSession(flow)] = flow;
    expectClose(tracker.solve().rates, fill(flows), 1e-12);
  }
  expectProven({ objective: "max-min", links, sessions: flows }, tracker.solve(), 0);
});

it("prices the lowest level at what a unit of capacity adds to it", () => {
  const sessions = [{ weight: 1 }, { weight: 3 }, { weight: 4, maxRate: 1 }].map((own) => ({
    source: "a",
    destination: "b",
    paths: [[0]],
    ...own,
  }));
  const { solution } = solveWithTurns(
    { objective: "max-min", links: [{ from: "a", to: "b", capacity: 9 }], sessions },
    { shortest: true, sparse: true },
  );
  expect([...solution.rates, solution.value, ...solution.prices]).toEqual([2, 6, 1, 2, 0.25]);
  expect(engineNames(solution)).toEqual(["filling"]);
});
