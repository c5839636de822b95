import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { randomProblem } from "../../bench/random-problem.js";
import { createSolver } from "../../src/index.js";
import { cheapestPrices, expectOptimal, seeds } from "../support/audit.js";

const solver = await createSolver();
const pathCount = (solution) => solution.sessions.reduce((sum, { paths }) => sum + paths.length, 0);

describe("tidy routes", () => {
  it.each(["wireless-30", "mesh-100", "allpairs-30"])("leaves no tiny path on %s", (family) => {
    for (const seed of seeds(5)) {
      const shares = solver
        .solve(generate(family, seed))
        .sessions.flatMap(({ rate, paths }) => paths.map((path) => path.rate / rate));
      expect(Math.min(...shares)).toBeGreaterThanOrEqual(1e-6);
    }
  });

  it.each([false, true])("takes one path of fewest hops where there is room; congestion elsewhere: %s", (congested) => {
    const { links, sessions } = generate("mesh-100", 1);
    const problem = { links, sessions: sessions.map((s) => ({ ...s, maxRate: 0.01 })) };
    if (congested) {
      problem.links.push({ from: "edge", to: "n0", capacity: 0.02 });
      problem.sessions.push({ source: "edge", destination: "n50" }, { source: "edge", destination: "n70" });
    }
    const solution = solver.solve(problem);
    expectOptimal(problem, solution, 1e-6);
    const fewest = cheapestPrices(
      problem,
      problem.links.map(() => 1),
    );
    expect(solution.sessions.map(({ paths }) => paths.map((path) => path.links.length))).toEqual(
      fewest.map((hops) => [hops]),
    );
    expect(solution.prices.filter((price) => price > 0).length).toBe(Number(congested));
  });

  it("sends no session's flow both ways between two nodes", () => {
    for (const seed of seeds(60)) {
      const { sessions, links } = solver.solve(generate(seed < 50 ? "wireless-30" : "mesh-100", seed));
      for (const { paths } of sessions) {
        const hops = new Set(paths.flatMap((path) => path.links.map((l) => `${links[l].from} ${links[l].to}`)));
        expect(
          [...hops].filter((hop) => hops.has(hop.split(" ").reverse().join(" "))),
          `seed ${seed}`,
        ).toEqual([]);
      }
    }
  });

  it("holds at most as many paths as sessions plus full links, when asked", () => {
    const problems = [
      ...["mesh-100", "allpairs-30", "spread-40", "allpairs-50"].map((family) => generate(family)),
      ...seeds(300).map((seed) => randomProblem(seed)),
    ];
    for (const [i, problem] of problems.entries()) {
      const solution = solver.solve(problem, { sparse: true });
      expectOptimal(problem, solution, 1e-6, `problem ${i}`);
      const full = solution.links.filter(({ load, capacity }) => capacity > 0 && load >= capacity * (1 - 1e-6)).length;
      expect(pathCount(solution), `problem ${i}`).toBeLessThanOrEqual(
        solution.rates.filter((rate) => rate > 0).length + full,
      );
    }
    expect(pathCount(solver.solve(problems[1]))).toBeGreaterThan(
      problems[1].sessions.length + problems[1].links.length,
    );
  });
});
