import { describe, expect, it } from "vitest";
import { greatestFlow } from "../../../bench/highs.js";
import { shapeOf } from "../../../bench/shapes.js";
import { createSolver } from "../../../src/index.js";
import { audit, expectOptimal, seeds } from "../../support/audit.js";

const solver = await createSolver();

describe("hard shapes", () => {
  it.each([
    "sides-9",
    "torus-7",
    "hypercube-6",
    "fatTree-6",
    "fatTree-6-300",
    "expander-90",
    "expander-90-700",
    "line-70",
    "star-400",
    "islands-700",
  ])("solves %s", (name) => {
    for (const seed of seeds(2)) {
      const problem = shapeOf(name, seed);
      expectOptimal(problem, solver.solve(problem), 1e-6, `seed ${seed}`);
    }
  });

  it("finds a lone session's flow as HiGHS does, with no Newton step", () => {
    const problem = shapeOf("sides-20");
    const { rates, iterations } = solver.solve(problem, { tolerance: 1e-10 });
    expect(rates[0] / greatestFlow(problem, {}).value).toBeCloseTo(1, 9);
    expect(iterations).toBe(0);
  });

  it("goes on from the maximum flows of sessions that meet", () => {
    const problem = shapeOf("sides-9");
    problem.sessions.push({ source: "left", destination: 76, weight: 2 });
    expectOptimal(problem, solver.solve(problem), 1e-6);
  });

  it("has no limit on the congested links", () => {
    const links = 12_000;
    const { status, rates } = solver.solve(shapeOf(`line-${links}`), { tolerance: 1e-9 });
    expect(status).toBe("optimal");
    expect(rates[0] * (links + 1)).toBeCloseTo(1, 3);
  });

  it.each(["path-newton", "bush-newton", "distributed-newton", "subgradient"])(
    "gives a proven point when %s is stopped in its set-up",
    (method) => {
      const problem = shapeOf("fatTree-12");
      const solution = solver.solve(problem, { method, signal: AbortSignal.abort() });
      expect([solution.status, audit(problem, solution).faults]).toEqual(["cancelled", []]);
    },
  );
});
