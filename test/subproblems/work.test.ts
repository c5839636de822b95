// The tolerance must not switch stages on and off: work grows gently as it tightens.
import { expect, it } from "vitest";
import { freightProblem } from "../../bench/freight.js";
import { expectProven } from "../support/audit-linear.js";
import { solveWithTurns } from "../support/turns.js";

const FREIGHTS = ["grid", "planar"].flatMap((kind) =>
  [
    [49, 100],
    [144, 500],
  ].flatMap(([nodes, sessions]) => [0.7, 0.98].map((load) => ({ kind, nodes, sessions, load, seed: 11 }))),
);

it.each(FREIGHTS)("has no cliff in the work on a $kind of $nodes nodes at load $load", (freight) => {
  const problem = freightProblem(freight);
  const works = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6].map((tolerance) => {
    const { solution, work } = solveWithTurns(problem, { tolerance });
    expectProven(problem, solution, tolerance);
    return work;
  });
  expect(works[4]).toBeLessThanOrEqual(3 * works[2]);
  for (const [i, work] of works.entries()) expect(work).toBeLessThanOrEqual(1.5 * Math.min(...works.slice(i)));
});

it.each([
  [25, ["simplex: optimal"]],
  [144, ["multipliers: tailing-off", "paths-from-multipliers: optimal"]],
])("tells of every iteration of both phases of least-cost, on %d nodes", (nodes, turns) => {
  const problem = freightProblem({ kind: "grid", nodes, sessions: 4 * nodes, load: 0.98 });
  const seen = [];
  const { solution, turnsOf } = solveWithTurns(problem, { onIteration: (progress) => seen.push(progress) });
  expect(turnsOf("min-cost")).toEqual(turns);
  expect(seen.map(({ iteration }) => iteration)).toEqual(Array.from({ length: solution.iterations }, (_, i) => i + 1));
  expect([...new Set(seen.map(({ objective }) => objective))]).toEqual(["least-utilisation", "least-cost"]);
  for (const { objective, value, bound } of seen.filter(({ objective }) => objective === "least-cost")) {
    expect(bound, objective).toBeLessThanOrEqual(solution.value * (1 + 1e-9));
    expect(value, objective).toBeGreaterThanOrEqual(solution.bound * (1 - 1e-9));
  }
});
