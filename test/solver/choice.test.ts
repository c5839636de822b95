// Sessions across a grid swamp path-newton, and the solver goes by way of the bushes.
import { describe, expect, it } from "vitest";
import { shapeOf } from "../../bench/shapes.js";
import { createSolver } from "../../src/index.js";
import { audit, expectOptimal, expectSameOptimum } from "../support/audit.js";

const solver = await createSolver();
const grid = shapeOf("grid-18-20", 2);

describe("the relief of a swamped path-newton", () => {
  it("ends on paths, at path-newton's optimum, in far fewer iterations", () => {
    const [relieved, alone] = [solver.solve(grid), solver.solve(grid, { method: "path-newton" })];
    expectOptimal(grid, relieved, 1e-6);
    expectSameOptimum(relieved, alone);
    expect([relieved.method, alone.method]).toEqual(["path-newton", "path-newton"]);
    expect(relieved.iterations).toBeLessThan(alone.iterations / 2);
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
