// Flat utilities within limits.
import { expect, it } from "vitest";
import { gravityProblem, hubLinks } from "../../../bench/gravity.js";
import { expectOptimal, expectSameOptimum } from "../../support/audit.js";
import { solveWithTurns } from "../../support/turns.js";

const loaded = (links, load, alpha) =>
  gravityProblem(links, load * links.reduce((sum, { capacity }) => sum + capacity, 0), { alpha });

it.each([0, 0.1, 0.3])("finds the optimum of paths at alpha %d", (alpha) => {
  const problem = loaded(hubLinks(40, 7), 0.7, alpha);
  const [bushes, paths] = ["bush-newton", "path-newton"].map((method) => solveWithTurns(problem, { method }).solution);
  expectOptimal(problem, bushes, 1e-6);
  expectSameOptimum(bushes, paths);
});

it.each([0.3, 0.8, 2])("takes at most 2.5 times the logarithm's work for throughput, at load %d", (load) => {
  const links = hubLinks(200, 21);
  const [flat, logarithm] = [0, 1].map((alpha) => solveWithTurns(loaded(links, load, alpha), { tolerance: 1e-2 }));
  expect(flat.turnsOf("utility")).toEqual(["bushes: optimal"]);
  expect(flat.work).toBeLessThan(2.5 * logarithm.work);
});
