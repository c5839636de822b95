// Progress, limits and cancellation.
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { createSolver, solve } from "../../src/index.js";
import { audit, errorOf } from "../support/audit.js";

const solver = await createSolver();
const problem = generate("wireless-30", 1);

describe.each(["path-newton", "bush-newton", "distributed-newton", "subgradient"])("%s", (method) => {
  const expectStopped = (options, status) => {
    const solution = solver.solve(problem, { method, ...options });
    expect([solution.status, audit(problem, solution).faults]).toEqual([status, []]);
    return solution;
  };

  it.each([0, 1, 3])("stops after %i iterations, with a proven point", (maxIterations) => {
    expect(expectStopped({ maxIterations }, "iteration-limit").iterations).toBe(maxIterations);
  });

  it("stops at the time limit, and on a signal that is already aborted", () => {
    expect(expectStopped({ timeLimit: 0 }, "time-limit").iterations).toBe(0);
    expect(expectStopped({ signal: AbortSignal.abort() }, "cancelled").iterations).toBe(0);
  });

  it("stops when a progress call aborts, with the best point that it reported", () => {
    const controller = new AbortController();
    const gaps = [];
    const onIteration = ({ gap }) => gaps.push(gap) === 3 && controller.abort();
    const solution = expectStopped({ signal: controller.signal, onIteration }, "cancelled");
    expect(gaps).toHaveLength(3);
    expect(solution.gap).toBeLessThanOrEqual(Math.min(...gaps));
  });

  it("reports true bounds as it goes", () => {
    const optimum = solver.solve(problem, { tolerance: 1e-10 });
    const reports = [];
    const solution = solver.solve(problem, { method, onIteration: (progress) => reports.push(progress) });
    expect(reports.at(-1).iteration).toBe(solution.iterations);
    expect(reports.every(({ utility, bound }) => utility <= optimum.bound && bound >= optimum.utility)).toBe(true);
    expect(solution.iterations).toBe(solver.solve(problem, { method }).iterations);
  });
});

describe("a solver", () => {
  it("lets a timer cancel an asynchronous solve", async () => {
    const large = generate("mesh-300");
    const controller = new AbortController();
    const onIteration = () => setTimeout(() => controller.abort());
    const solution = await solve(large, {
      method: "subgradient",
      tolerance: 1e-9,
      signal: controller.signal,
      onIteration,
    });
    expect([solution.status, audit(large, solution).faults]).toEqual(["cancelled", []]);
  });

  it("runs overlapping calls of solve apart", async () => {
    const problems = [generate("allpairs-50"), generate("mesh-300"), problem];
    const solutions = await Promise.all(problems.map((each) => solve(each)));
    expect(solutions.map(({ utility }) => utility)).toEqual(problems.map((each) => solver.solve(each).utility));
  });

  it("refuses to be entered twice, and works after an exception", () => {
    expect(errorOf(() => solver.solve(problem, { onIteration: () => solver.solve(problem) })).code).toBe("solver-busy");
    expect(solver.solve(problem).status).toBe("optimal");
  });
});
