// Small problems on which an engine, or the hand-over from it, is at its edge.
import { expect, it } from "vitest";
import { linearProblem } from "../../bench/random-problem.js";
import { expectProven } from "../support/audit-linear.js";
import { expectClose } from "../support/dense.js";
import { solveWithTurns } from "../support/turns.js";

const rowsOf = (text) => text.split(/\s+/).map((row) => row.split(/[>:]/).map(Number));

/** Links read from>to:capacity:cost, and sessions source>destination:maxRate. */
const problemOf = (objective, links, sessions) => ({
  objective,
  links: rowsOf(links).map(([from, to, capacity, cost]) => ({ from, to, capacity, cost })),
  sessions: rowsOf(sessions).map(([source, destination, maxRate]) => ({ source, destination, maxRate })),
});

it("takes bushes across a kink, with capacities nine decades apart", () => {
  const problem = problemOf("utility", `0>1:1 0>2:1 1>0:1e9 1>3:1 2>3:1 2>0:1e9 3>2:1000 3>1:1e9`, `3>1 3>0 1>3`);
  const { solution } = solveWithTurns(problem, { method: "bush-newton" });
  expectProven(problem, solution, 1e-6);
  expectClose(
    [5e8, 5e8, 2].map((rate, f) => solution.rates[f] / rate),
    [1, 1, 1],
    1e-3,
  );
});

it.each([
  problemOf(
    "least-cost",
    `0>1:1:2 0>3:1e9 3>0:1e9:0 1>2:1000 4>1:1e9 2>0:1e9 3>6:1 7>4:1e9 5>3:1000:0 3>5:1000:0 5>8:1e9:2 6>7:1e9
      0>6:1e9:2 8>7:1:0 7>1:1000:0 6>8:1:0`,
    `5>1:2.22 7>8:2 3>1:1 8>7:0.5`,
  ),
  problemOf(
    "least-utilisation",
    `1>0:1 0>1:1 2>1:1 1>2:1 3>1:1 1>3:1 4>0:1 0>4:1 5>2:1 2>5:1:0 6>4:1 4>6:1 7>3:1:0 3>7:1:0 8>6:1 6>8:1
      1>9:1:0 10>4:1:0 4>10:1 10>11:1 12>9:1 9>12:1 13>10:1 13>5:1 5>13:1:0 9>1:1:0 0>1:1 1>0:1 6>5:1 0>9:1
      9>0:1:0 9>11:1 11>9:1 5>7:1:0 7>5:1:0 10>9:1 9>10:1:0 11>9:1 9>11:1 6>11:1 0>7:1:0 7>0:1:0 5>13:1:0 13>5:1
      6>3:1 3>6:1 2>1:1 6>4:1 4>6:1`,
    `2>6:133 11>8:5.44 6>13:17.2 8>2:24.1 5>12:10 0>1:103 10>8:36.4 4>1:392 0>9:233 13>2:60 11>9:1 6>10:444`,
  ),
  problemOf(
    "max-min",
    `0>1:3 0>3:4 1>2:3 2>1:1 1>4:4 4>1:10 2>5:2 3>4:3 4>3:3 3>6:3 4>5:4 5>4:4 7>4:3 5>8:2 8>5:2 6>7:3 7>8:2`,
    `1>8:0.9740000000000001 0>5:9.05 7>5:0.0527 2>6:0.08289999999999999 0>6:0.28500000000000003
      0>4:0.014199999999999999 0>2:0.0488`,
  ),
])("gives $objective no more paths than sessions plus full links", (problem) => {
  const { solution } = solveWithTurns(problem, { sparse: true });
  expectProven(problem, solution, 1e-6);
  const utilisation = problem.objective === "least-utilisation" ? solution.value : 1;
  const full = solution.links.filter(({ load, capacity }) => load >= utilisation * capacity * (1 - 1e-9));
  expect(solution.sessions.flatMap(({ paths }) => paths).length).toBeLessThanOrEqual(
    problem.sessions.length + full.length,
  );
});

it("hands demands that fit to the last digit over to the simplex method", () => {
  const problem = problemOf("least-cost", "0>1:1:0 1>0:1:0 2>0:1:0 0>1:1:0 1>0:1:2", "2>0:0.5 1>0:1 0>1:1 0>1:1");
  for (const each of [problem, linearProblem(19334, "least-cost")]) {
    const { solution, turnsOf } = solveWithTurns(each);
    expectProven(each, solution, 1e-6);
    expect([turnsOf("concurrent-flow"), solution.value]).toEqual([["paths: undecided", "simplex: optimal"], 0]);
  }
});

it("goes on by the simplex method where a cost rises steeply near the capacities", () => {
  const problem = linearProblem(2858, "least-cost");
  const { solution, turnsOf } = solveWithTurns(problem, { method: "bush-newton", tolerance: 1e-3 });
  expectProven(problem, solution, 1e-3);
  expect(turnsOf("min-cost")).toEqual(["bushes: undecided", "simplex: optimal"]);
});

it("counts a round of many idle steps as many, so that stalled bushes hand over soon", () => {
  const problem = linearProblem(9187, "least-utilisation");
  const { solution, turnsOf } = solveWithTurns(problem, { method: "bush-newton", maxIterations: 200 });
  expectProven(problem, solution, 1e-6);
  expect(turnsOf("min-cost")).toEqual(["bushes: stalled", "simplex: optimal"]);
});
