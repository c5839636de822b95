// Which engines the solver picks by itself.
import { describe, expect, it } from "vitest";
import { FAMILIES, generate } from "../../bench/families.js";
import { shapeOf } from "../../bench/shapes.js";
import { createSolver } from "../../src/index.js";
import { audit, expectOptimal, expectSameOptimum } from "../support/audit.js";
import { expectProven } from "../support/audit-linear.js";
import { solveWithTurns } from "../support/turns.js";

const solver = await createSolver();
const grid = shapeOf("grid-18-20", 2);

const allPairs = generate({ ...FAMILIES["allpairs-100"], nodes: 72 }, 1);
const withLimit = (problem, maxRate, objective) => ({
  ...problem,
  objective,
  sessions: problem.sessions.map((session) => ({ ...session, maxRate })),
});

const forThroughput = (problem) => ({ ...problem, sessions: problem.sessions.map((own) => ({ ...own, alpha: 0 })) });

describe("the first engine", () => {
  const mesh = generate("mesh-100");
  const few = { ...mesh, sessions: mesh.sessions.slice(0, 3) };

  it.each([
    ["limits that fit", withLimit(mesh, 1e-3), ["limits: optimal"]],
    ["one session", { ...mesh, sessions: mesh.sessions.slice(0, 1) }, ["maximum-flows: optimal"]],
    [
      "few sessions that share a link",
      { ...few, sessions: [few.sessions[0], { ...few.sessions[1], source: few.sessions[0].source }] },
      ["maximum-flows: overloaded", "paths: optimal"],
    ],
    ["some sessions", mesh, ["paths: optimal"]],
    ["all pairs", allPairs, ["bushes: optimal"]],
    ["all pairs' throughput within limits", forThroughput(withLimit(allPairs, 0.05)), ["bushes: optimal"]],
    ["all pairs' throughput without limits", forThroughput(allPairs), ["paths: optimal"]],
  ])("of a utility, for %s", (_, problem, turns) => {
    expect(solveWithTurns(problem).turnsOf("utility")).toEqual(turns);
  });

  it("of a utility is warm where there is a start", () => {
    const { turnsOf } = solveWithTurns(mesh, { warmStart: solver.solve(mesh, { tolerance: 1e-2 }) });
    expect(turnsOf("utility")).toEqual(["warm-paths: optimal"]);
  });

  it.each(["least-utilisation", "least-cost"])("of both phases of %s is the bushes, for all pairs", (objective) => {
    const { value } = solver.solve(withLimit(allPairs, 1, "least-utilisation"), { shortest: false, tolerance: 1e-2 });
    const problem = withLimit(allPairs, 0.9 / value, objective);
    const { solution, turnsOf } = solveWithTurns(problem, { tolerance: 1e-3 });
    expectProven(problem, solution, 1e-3);
    expect([turnsOf("concurrent-flow"), turnsOf("min-cost")]).toEqual([["bushes: optimal"], ["bushes: optimal"]]);
    const warm = solveWithTurns(problem, { tolerance: 1e-3, warmStart: solution });
    expectProven(problem, warm.solution, 1e-3);
    expect(warm.turnsOf("concurrent-flow")).toEqual(["warm-simplex: optimal"]);
  });

  it("of a utility's shortest routes is the bushes, for all pairs", () => {
    const { solution, turnsOf } = solveWithTurns(allPairs, { tolerance: 1e-2, shortest: true });
    expectOptimal(allPairs, solution, 1e-2);
    expect(turnsOf("min-cost")).toEqual(["bushes: optimal"]);
  });
});

describe("paths that tail off, as sessions across a grid make them", () => {
  it("stop polishing once the small paths that are left are needed", () => {
    const gaps = [];
    solver.solve(grid, { onIteration: ({ gap }) => gaps.push(gap) });
    expect(gaps.filter((gap) => gap < 2e-8).length).toBe(1);
  });

  it("hand over to the bushes, and take over again", () => {
    const turns = ["paths: tailing-off", "rough-bushes: tailing-off", "paths-from-bushes: optimal"];
    expect(solveWithTurns(grid).turnsOf("utility")).toEqual(turns);
  });

  it("ends on paths, at path-newton's optimum, in far less work", () => {
    const wide = shapeOf("grid-30-30", 2);
    const [chosen, alone] = [solveWithTurns(wide), solveWithTurns(wide, { method: "path-newton" })];
    expectOptimal(wide, chosen.solution, 1e-6);
    expectSameOptimum(chosen.solution, alone.solution);
    expect([chosen.solution.method, alone.solution.method]).toEqual(["path-newton", "path-newton"]);
    expect(chosen.work).toBeLessThan(alone.work / 2);
  });

  it("do not go round in circles by dropping paths and finding them again", () => {
    expect(solver.solve(grid, { method: "path-newton" }).iterations).toBeLessThan(50);
  });

  it("reaches digits that the bushes cannot, and ends on them where they are enough", () => {
    expectOptimal(grid, solver.solve(grid, { tolerance: 1e-9 }), 1e-9);
    const rough = solver.solve(grid, { tolerance: 1e-2 });
    expectOptimal(grid, rough, 1e-2);
    expect(rough.method).toBe("bush-newton");
  });

  it.each([0.5, 4])("holds at alpha %d, with some sessions limited", (alpha) => {
    const sessions = grid.sessions.map((session, f) => ({ ...session, alpha, ...(f % 4 === 0 && { maxRate: 1 }) }));
    const problem = { ...grid, sessions };
    expectOptimal(problem, solver.solve(problem), 1e-6);
  });

  it("tells of every iteration once, with a gap that never grows", () => {
    const seen = [];
    const { iterations } = solver.solve(grid, { onIteration: (progress) => seen.push(progress) });
    expect(seen.map(({ iteration }) => iteration)).toEqual(Array.from({ length: iterations }, (_, i) => i + 1));
    expect(seen.filter(({ gap }, i) => gap > seen[i - 1]?.gap)).toEqual([]);
  });

  it("gives a proven point wherever it is stopped", () => {
    const stopped = [13, 14, 16, 22, 28, 32].map((maxIterations) => solver.solve(grid, { maxIterations }));
    for (const solution of stopped)
      expect([solution.status, audit(grid, solution).faults]).toEqual(["iteration-limit", []]);
    expect(new Set(stopped.map(({ method }) => method))).toEqual(new Set(["path-newton", "bush-newton"]));
  });
});
