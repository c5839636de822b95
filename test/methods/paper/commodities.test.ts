import { expect, it } from "vitest";
import { generate } from "../../../bench/families.js";
import { createSolver } from "../../../src/index.js";
import { expectOptimal, expectSameOptimum, seeds } from "../../support/audit.js";

const solver = await createSolver();
const method = "distributed-newton";

it.each(["allpairs-30", "spread-40"])("the barrier reaches 1e-2 on %s", (family) => {
  for (const seed of seeds(family === "spread-40" ? 2 : 1, 10)) {
    const problem = generate(family, seed);
    const solution = solver.solve(problem, { method, scheme: "barrier" });
    expectOptimal(problem, solution, 1e-2);
    expectSameOptimum(solution, solver.solve(problem));
  }
});

it.each([{ method }, { method, scheme: "barrier" }, { method, dual: "direct" }, { method: "subgradient" }])(
  "shares commodities alike on both back ends: %j",
  async (options) => {
    const problem = generate({
      nodes: 7,
      neighbours: 2,
      sessions: "all pairs",
      capacities: [0.5, 5],
      weights: [0.3, 3],
    });
    for (const session of problem.sessions.slice(0, 9)) session.maxRate = 0.05;
    const [wasm, ts] = [solver, await createSolver({ backend: "ts" })].map((each) => each.solve(problem, options));
    expectOptimal(problem, wasm, 1e-2);
    expect(ts.iterations).toBe(wasm.iterations);
    expect(ts.utility).toBeCloseTo(wasm.utility, 2);
  },
);

it.each(["path-newton", "bush-newton", method, "subgradient"])(
  "%s gives the same answer whether or not it is watched",
  (name) => {
    for (const seed of seeds(20)) {
      const problem = generate("wireless-10", seed);
      const watched = solver.solve(problem, { method: name, onIteration: () => {} });
      expect(JSON.stringify(watched), `seed ${seed}`).toBe(JSON.stringify(solver.solve(problem, { method: name })));
    }
  },
);
