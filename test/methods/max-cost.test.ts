// Limits on a path's cost, against the same problem with every short enough path listed.
import { expect, it } from "vitest";
import { generate, seeded } from "../../bench/families.js";
import { randomProblem } from "../../bench/random-problem.js";
import { withCostLimits } from "../../bench/rules.js";
import { createSolver } from "../../src/index.js";
import { errorOf, seeds, shortPaths } from "../support/audit.js";
import { expectProven, faultsOf } from "../support/audit-linear.js";

const solver = await createSolver();

function limitedProblem(seed, objective) {
  const random = seeded(seed + 3e6);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const limited = objective.startsWith("least-") ? 1 : pick(0, 0.5);
  const { nodes, links, sessions } = randomProblem(seed, {
    nodes: pick(4, 6, 8),
    capacityDecades: pick(0, 2),
    weightDecades: 1,
    alphas: [1, 2, 0],
    limited,
  });
  const cost = pick(
    () => undefined,
    () => pick(0, 0.1, 0.2),
    () => 10 * random(),
  );
  const costed = links.map((link) => ({ ...link, cost: cost() }));
  const typical = costed[0]?.cost || (costed[0]?.cost === 0 ? 0.1 : 1);
  return {
    objective,
    nodes,
    links: costed,
    sessions: sessions.map(({ alpha, maxRate, ...session }) => ({
      ...session,
      ...(objective === "utility" && { alpha }),
      maxRate: maxRate && maxRate * (objective === "least-cost" ? 0.1 : 1),
      maxCost: pick(undefined, 0, typical, 2 * typical, 3 * typical, 3 * typical, 5 * typical),
    })),
  };
}

it.each(["utility", "max-min", "least-utilisation", "least-cost"])(
  "gives the optimum over the listed paths under %s",
  (objective) => {
    let binding = 0;
    for (const seed of seeds(Number(process.env.FAIRFLOW_RANDOM ?? 500) / 4)) {
      const problem = limitedProblem(seed, objective);
      const withSessions = (change) => ({
        ...problem,
        sessions: problem.sessions.map(({ maxCost, ...own }) => ({ ...own, ...change({ ...own, maxCost }) })),
      });
      const listed = solver.solve(
        withSessions((own) => own.maxCost !== undefined && { paths: shortPaths(problem, own) }),
      );
      const solution = solver.solve(problem, { shortest: seed % 3 === 0 });
      expect([solution.status, faultsOf(problem, solution)], `seed ${seed}`).toEqual([listed.status, []]);
      const open =
        Math.abs(listed.bound - listed.value) +
        Math.abs(solution.bound - solution.value) +
        1e-9 * Math.abs(listed.value);
      expect(Math.abs(solution.value - listed.value), `seed ${seed}`).toBeLessThanOrEqual(open);
      if (objective === "max-min")
        expect([...solution.rates.map((rate, f) => rate / listed.rates[f] || 1)]).toEqual(
          problem.sessions.map(() => expect.closeTo(1, 6)),
        );
      binding += Math.abs(solver.solve(withSessions(() => ({}))).value - solution.value) > 10 * open;
    }
    expect(binding).toBeGreaterThan(20);
  },
);

/**
 * A chain of diamonds, whose sides trade cost against capacity in powers of two: no path beats another in both. The
 * least lie nearest the destination, so the first search keeps a label for each way through them.
 */
function diamonds(count) {
  const links = seeds(count).flatMap((i) => [
    { from: i + 1, to: i, capacity: 1, cost: 2 ** i },
    { from: i + 1, to: i, capacity: 1 / (1 + 2 ** i), cost: 0 },
  ]);
  return { objective: "max-min", links, sessions: [{ source: count, destination: 0, maxCost: 2 ** (count - 1) }] };
}

it.each(["utility", "max-min"])("makes room for as many labels as a search needs under %s", (objective) => {
  const problem = { ...diamonds(10), objective };
  expectProven(problem, solver.solve(problem), 1e-6);
});

it("refuses a search that outgrows the limit", () => {
  expect(errorOf(() => solver.solve(diamonds(40)))).toMatchObject({
    code: "too-large",
    reason: expect.stringContaining("1000000 labels"),
  });
});

const twoWays = (more) => ({
  links: [0.1, 0.2, 0.5].map((cost, l) => ({ from: l === 1 ? "b" : "a", to: l === 0 ? "b" : "c", capacity: 1, cost })),
  sessions: [{ source: "a", destination: "c", ...more }],
});

it("takes 0.1 + 0.2 to be within 0.3, with given paths too, and flags a session with no such path", () => {
  const ratesOf = (more) => [0.5, 0.3, 0.29].map((maxCost) => solver.solve(twoWays({ maxCost, ...more })).sessions[0]);
  for (const more of [{}, { paths: [[2], [0, 1]] }])
    expect(ratesOf(more)).toMatchObject([
      { rate: expect.closeTo(2, 5) },
      { rate: expect.closeTo(1, 5) },
      { rate: 0, unreachable: true },
    ]);
});

it("drops the paths of a warm start that are too long", () => {
  const problem = withCostLimits(generate("wireless-10"), 1);
  const warmStart = solver.solve(generate("wireless-10"));
  expectProven(problem, solver.solve(problem, { warmStart }), 1e-6);
});

it.each(["bush-newton", "distributed-newton", "subgradient"])("is refused by %s", (method) => {
  expect(() => solver.solve(twoWays({ maxCost: 1 }), { method })).toThrow(/^sessions\[0\].maxCost: .*Use path-newton/);
});

it.each([-1, Number.NaN, "3", null])("refuses a limit of %o", (maxCost) => {
  expect(() => solver.solve(twoWays({ maxCost }))).toThrow(/^sessions\[0\].maxCost: must be/);
});
