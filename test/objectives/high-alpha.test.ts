// Rates that are known by hand, three decades apart, where the gap alone sees only the smallest.
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { createSolver } from "../../src/index.js";
import { expectOptimal } from "../support/audit.js";

const solver = await createSolver();
const link = (from, to, capacity) => ({ from, to, capacity });
const session = (source, destination, weight = 1) => ({ source, destination, weight });

const CASES = {
  "two separate links": (alpha) => [
    [link("a", "b", 1), link("c", "d", 1000)],
    [session("a", "b"), session("c", "d"), session("c", "d", 3 ** alpha)],
    [1, 250, 750],
  ],
  "four separate links": (alpha) => [
    [1, 10, 100, 1000].map((capacity) => link(capacity, -capacity, capacity)),
    [1, 10, 100, 1000].flatMap((n) => [session(n, -n), session(n, -n, 1.5 ** alpha)]),
    [1, 10, 100, 1000].flatMap((n) => [0.4 * n, 0.6 * n]),
  ],
  "a narrow link before a shared wide one": (alpha) => [
    [link("a", "b", 1), link("b", "c", 1001)],
    [session("a", "c"), session("b", "c"), session("b", "c", 4 ** alpha)],
    [1, 200, 800],
  ],
  "a small session that must take the way round": () => [
    [
      link("a", "b", 1),
      link("b", "c", 1000),
      link("b", "x", 5),
      link("x", "c", 5),
      link("u", "b", 2000),
      link("c", "v", 2000),
    ],
    [session("a", "c"), session("u", "v")],
    [1, 1004],
  ],
  "a wide line beside a narrow link": (alpha) => [
    [link("a", "b", 1), link(0, 1, 1000), link(1, 2, 1000)],
    [session("a", "b"), session(0, 2), session(0, 1), session(1, 2)],
    [1, ...[1, 2 ** (1 / alpha), 2 ** (1 / alpha)].map((share) => (1000 * share) / (1 + 2 ** (1 / alpha)))],
  ],
};

describe.each([2, 3, 4, 8, 16, 24, 32])("alpha %i", (alpha) => {
  it.each(Object.keys(CASES))("gives every rate to 1e-3: %s", (name) => {
    const [links, sessions, rates] = CASES[name](alpha);
    const problem = { links, sessions: sessions.map((each) => ({ ...each, alpha })) };
    const solution = solver.solve(problem);
    expectOptimal(problem, solution, 1e-6);
    expect(solution.unsettled).toBeUndefined();
    expect(Math.max(...rates.map((rate, f) => Math.abs(solution.rates[f] / rate - 1)))).toBeLessThan(1e-3);
  });
});

it("says how many sessions are unsettled when it is stopped before they are", () => {
  const problem = generate("wireless-30");
  for (const each of problem.sessions) each.alpha = 32;
  problem.links.push(link("a", "b", 1e-3));
  problem.sessions.push({ ...session("a", "b"), alpha: 32 });
  const reports = [];
  const whole = solver.solve(problem, { onIteration: ({ iteration }) => reports.push(iteration) });
  const cut = solver.solve(problem, { maxIterations: reports.at(-1) });
  expect([whole.unsettled, cut.status, JSON.parse(JSON.stringify(cut)).unsettled]).toEqual([undefined, "optimal", 6]);
});

it("keeps its paths when every session left to settle is at its limit", () => {
  const problem = {
    links: [link("a", "b", 1), link("c", "d", 1e4)],
    sessions: [session("a", "b"), { ...session("c", "d"), maxRate: 1000 }].map((own) => ({ ...own, alpha: 16 })),
  };
  const solution = solver.solve(problem);
  expectOptimal(problem, solution, 1e-6);
  expect(solution.sessions[1].paths).toMatchObject([{ rate: expect.closeTo(1000, 3), links: [1] }]);
});
