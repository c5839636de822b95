import { describe, expect, it } from "vitest";
import { generate, seeded } from "../../../bench/families.js";
import { randomProblem } from "../../../bench/random-problem.js";
import { createSolver } from "../../../src/index.js";
import { expectOptimal, expectSameOptimum, seeds } from "../../support/audit.js";

const solver = await createSolver();
const stored = (solution) => JSON.parse(JSON.stringify(solution));
const problem = generate("mesh-100", 2);
const base = solver.solve(problem);
const busiest = base.loads.indexOf(Math.max(...base.loads));

describe("warmStart", () => {
  it("needs no iteration for the same problem", () => {
    expect(solver.solve(problem, { warmStart: stored(base) })).toMatchObject({ status: "optimal", iterations: 0 });
  });

  const loaded = problem.links
    .map((_, l) => l)
    .filter((l) => base.prices[l] > 0)
    .slice(0, 6);

  it.each([
    [
      "weights move",
      (l) => ({
        ...problem,
        sessions: problem.sessions.map((s, f) => ({ ...s, weight: s.weight * ((f + l) % 3 ? 1.1 : 0.9) })),
      }),
    ],
    [
      "a full link goes down",
      (l) => ({ ...problem, links: problem.links.with(l, { ...problem.links[l], capacity: 0 }) }),
    ],
    ["a full link is deleted", (l) => ({ ...problem, links: problem.links.toSpliced(l, 1) })],
    ["the lists are reordered", () => ({ links: problem.links.toReversed(), sessions: problem.sessions.toReversed() })],
    ["a session leaves", (l) => ({ ...problem, sessions: problem.sessions.toSpliced(l % 30, 1) })],
  ])("saves iterations after %s, also from JSON", (_, change) => {
    for (const warmStart of [base, stored(base)]) {
      let saved = 0;
      for (const changed of loaded.map(change)) {
        const [cold, warm] = [solver.solve(changed), solver.solve(changed, { warmStart })];
        expectOptimal(changed, warm, 1e-6);
        expectSameOptimum(cold, warm);
        saved += cold.iterations - warm.iterations;
      }
      expect(saved).toBeGreaterThan(loaded.length);
    }
  });

  it("is right from any earlier solution, however far off", () => {
    for (const seed of seeds(300)) {
      const before = randomProblem(seed);
      const random = seeded(seed);
      const vary = (value) => value * (random() < 0.1 ? 0.01 + 3 * random() : 1);
      const after = {
        nodes: before.nodes.map((node) => (random() < 0.03 ? { ...node, transit: false } : node)),
        links: before.links.map((link) => ({ ...link, capacity: random() < 0.05 ? 0 : vary(link.capacity || 1) })),
        sessions: before.sessions.map((s) => ({ ...s, weight: vary(s.weight), maxRate: vary(s.maxRate ?? Infinity) })),
      };
      const warmStart = solver.solve(seed % 10 === 0 ? randomProblem(seed + 1) : before);
      expectOptimal(after, solver.solve(after, { warmStart }), 1e-6, `seed ${seed}`);
    }
  });

  it("names what is wrong with one that is no solution", () => {
    const broken = stored(base);
    broken.links[3].price = -1;
    expect(() => solver.solve(problem, { warmStart: broken })).toThrow(
      "warmStart.links[3].price: must be a number, 0 or more",
    );
    expect(() => solver.solve(problem, { warmStart: {} })).toThrow("warmStart.links: must be a list");
  });
});

describe("prepare", () => {
  const prepared = solver.prepare(problem);

  it("gives the bits of the problem that a scenario describes, and carries nothing over", () => {
    const capacities = Float64Array.from(problem.links, ({ capacity }, l) => (l === busiest ? 0 : 2 * capacity));
    const weights = problem.sessions.map((_, f) => f + 1);
    const maxRates = Float64Array.from(problem.sessions, (_, f) => [0, 0.3, Infinity][f % 3]);
    const spelled = {
      links: problem.links.map((link, l) => ({ ...link, capacity: capacities[l] })),
      sessions: problem.sessions.map((s, f) => ({ ...s, weight: weights[f], maxRate: maxRates[f] })),
    };
    expect(stored(prepared.solve({ capacities, weights, maxRates }))).toEqual(stored(solver.solve(spelled)));
    expect(stored(prepared.solve())).toEqual(stored(base));
  });

  it.each([
    [{ weights: [1] }, "weights: has 1 values, but needs 30"],
    [
      { capacities: new Float64Array(problem.links.length).fill(-1, 7) },
      "capacities[7]: must be 0 or a positive number",
    ],
    [{ capacity: [] }, 'scenario: unknown key "capacity"'],
  ])("refuses a bad scenario", (scenario, message) => {
    expect(() => prepared.solve(scenario)).toThrow(message);
  });
});
