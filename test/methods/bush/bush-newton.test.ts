import { describe, expect, it } from "vitest";
import { generate } from "../../../bench/families.js";
import { randomProblem } from "../../../bench/random-problem.js";
import { splitRatios } from "../../../src/formats/index.js";
import { createSolver } from "../../../src/index.js";
import { audit, errorOf, expectOptimal, expectSameOptimum, seeds, utilityOf } from "../../support/audit.js";

const solver = await createSolver();
const method = "bush-newton";
const allPairs = (nodes) =>
  generate({ nodes, neighbours: 3, sessions: "all pairs", capacities: [0.5, 5], weights: [0.3, 3] });

describe("bush-newton", () => {
  const count = Number(process.env.FAIRFLOW_RANDOM ?? 500);

  it(`is never wrong on ${count} awkward problems, and brings 99.9% of them to 1e-4`, () => {
    const short = seeds(count).filter((seed) => {
      const problem = randomProblem(seed);
      const solution = solver.solve(problem, { method, tolerance: 1e-4 });
      expect(audit(problem, solution).faults, `seed ${seed}`).toEqual([]);
      return solution.status !== "optimal";
    });
    expect(short.length, `seeds ${short}`).toBeLessThanOrEqual(count / 1000);
  });

  it("takes users' utilities as it takes the same ones by alpha", () => {
    for (const seed of seeds(60)) {
      const problem = randomProblem(seed, { capacityDecades: 2, alphas: [0.5, 1, 2] });
      const sessions = problem.sessions.map(({ alpha, ...rest }) => {
        const { value, slope } = utilityOf({ alpha });
        return { ...rest, utility: { value, derivative: slope, secondDerivative: (s) => -alpha * s ** (-alpha - 1) } };
      });
      const solution = solver.solve({ ...problem, sessions }, { method, tolerance: 1e-4 });
      expect(solution.status, `seed ${seed}`).toBe("optimal");
      expectSameOptimum(solution, solver.solve(problem), `seed ${seed}`);
    }
  });

  it("agrees with path-newton, in the same bits on every run", async () => {
    const problem = generate("allpairs-30");
    const solution = solver.solve(problem, { method });
    expectOptimal(problem, solution, 1e-6);
    expectSameOptimum(solution, solver.solve(problem, { method: "path-newton" }));
    expect(JSON.stringify((await createSolver()).solve(problem, { method }))).toBe(JSON.stringify(solution));
  });

  it("gives from its bushes the split ratios that its paths give", () => {
    const solution = solver.solve(generate("allpairs-30", 1), { method });
    const keyed = (splits) => new Map(splits.map((split) => [`${split.destination} ${split.link}`, split]));
    const [direct, fromPaths] = [solution, solution.toJSON()].map((each) => keyed(splitRatios(each)));
    expect([...fromPaths.keys()].filter((key) => !direct.has(key))).toEqual([]);
    for (const [key, { share }] of direct) expect(fromPaths.get(key)?.share ?? 0).toBeCloseTo(share, 9);
  });

  it("hands its solution to path-newton as a warm start", () => {
    const problem = generate("allpairs-30", 2);
    const warm = solver.solve(problem, { warmStart: solver.solve(problem, { method, tolerance: 1e-5 }) });
    expectOptimal(problem, warm, 1e-6);
    expect(warm.iterations).toBeLessThan(solver.solve(problem).iterations);
  });

  it("refuses what it cannot honour", () => {
    const links = [{ from: 0, to: 1, capacity: 1 }];
    const sessions = [{ source: 0, destination: 1, paths: [[0]] }];
    expect(errorOf(() => solver.solve({ links, sessions }, { method })).place).toBe("sessions[0].paths");
    expect(errorOf(() => solver.solve({ links, sessions: [] }, { method, sparse: true })).place).toBe("sparse");
  });
});

describe("with no method named", () => {
  const problem = allPairs(75);

  it("takes bushes for many sessions to each destination, and paths for few", () => {
    const solution = solver.solve(problem);
    expectOptimal(problem, solution, 1e-6);
    expect([solution.method, solver.solve(generate("mesh-100")).method]).toEqual(["bush-newton", "path-newton"]);
  });

  it("keeps to path-newton for what only that honours", () => {
    const [{ from: source, to: destination }] = problem.links;
    const held = { ...problem, sessions: [...problem.sessions, { source, destination, paths: [[0]] }] };
    expect(solver.solve(held, { maxIterations: 1 }).method).toBe("path-newton");
  });
});
