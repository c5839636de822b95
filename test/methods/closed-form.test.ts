// Optima that are known by hand, for every method and back end.
import { describe, expect, it } from "vitest";
import { createSolver } from "../../src/index.js";
import { expectOptimal, utilityOf } from "../support/audit.js";

const link = (from, to, capacity) => ({ from, to, capacity });
const session = (source, destination, more = {}) => ({ source, destination, ...more });
const oneLink = (...sessions) => ({
  links: [link("a", "b", 12)],
  sessions: sessions.map((more) => session("a", "b", more)),
});
const line = (alpha) => ({
  links: [link(0, 1, 1), link(1, 2, 1), link(2, 3, 1)],
  sessions: [session(0, 3, { alpha }), session(0, 1, { alpha }), session(1, 2, { alpha }), session(2, 3, { alpha })],
});
/** The long session of a line of three links gets 1 / (1 + 3^(1/α)). */
const lineRates = (alpha) => [0, 1, 2, 3].map((f) => Math.abs(Number(f > 0) - 1 / (1 + 3 ** (1 / alpha))));
const diamond = [link("s", "u", 3), link("u", "t", 2), link("s", "v", 1), link("v", "t", 4), link("u", "v", 5)];
const log1p = { value: Math.log1p, derivative: (s) => 1 / (1 + s), secondDerivative: (s) => -1 / (1 + s) ** 2 };
const saturating = {
  value: (s) => -Math.exp(-s),
  derivative: (s) => Math.exp(-s),
  secondDerivative: (s) => -Math.exp(-s),
};

const CASES = [
  ["one link, by weight", oneLink({}, { weight: 2 }, { weight: 3 }), [2, 4, 6]],
  ["one link, alpha 2", oneLink({ alpha: 2 }, { alpha: 2, weight: 4 }), [4, 8]],
  ["one link, alpha 0.5", oneLink({ alpha: 0.5 }, { alpha: 0.5, weight: Math.SQRT2 }), [4, 8]],
  ["one link, a limit and a limit of 0", oneLink({ maxRate: 1 }, { maxRate: 0 }, {}), [1, 0, 11]],
  ["one link, mixed alphas", oneLink({ alpha: 0 }, { weight: 3 }, { alpha: 2, weight: 4 }), [7, 3, 2]],
  ["one link, a session priced out", oneLink({ alpha: 0 }, { alpha: 0, weight: 2 }), [0, 12]],
  ["one link, ln(1 + s)", oneLink({ utility: log1p }, { utility: log1p, weight: 6 }), [1, 11]],
  ["one link, −exp(−s)", oneLink({ utility: saturating }, { utility: saturating, weight: Math.E ** 2 }), [5, 7]],
  ["one link, ln(1 + s) priced out", oneLink({ utility: log1p, weight: 0.01 }, {}), [0, 12]],
  ["a line", line(1), lineRates(1)],
  ["a line, alpha 3", line(3), lineRates(3)],
  ["a line, alpha 8", line(8), lineRates(8)],
  ["a diamond", { links: diamond, sessions: [session("s", "t")] }, [4]],
  [
    "a diamond with a closed node",
    { nodes: [{ id: "v", transit: false }], links: diamond, sessions: [session("s", "t"), session("v", "t")] },
    [2, 4],
  ],
  [
    "parallel, downed and looping links",
    {
      links: [link(1, 2, 1), link("1", "2", 2), link(1, 2, 0), link(1, 1, 9)],
      sessions: [session("1", 2), session(2, 1)],
    },
    [3, 0],
  ],
];

describe.each([
  ["wasm", { tolerance: 1e-10 }, 1e-5],
  ["wasm", { method: "bush-newton", tolerance: 1e-7 }, 1e-3],
  ...["wasm", "ts"].flatMap((backend) => [
    [backend, { method: "distributed-newton", tolerance: 1e-7 }, 1e-3],
    [backend, { method: "distributed-newton", dual: "direct", tolerance: 1e-7 }, 1e-3],
    [backend, { method: "distributed-newton", scheme: "barrier", tolerance: 1e-4 }, 0.02],
    [backend, { method: "distributed-newton", scheme: "barrier", dual: "direct", tolerance: 1e-5 }, 0.01],
  ]),
  ["wasm", { method: "subgradient", tolerance: 1e-2 }, 0.15],
  ["ts", { method: "subgradient", tolerance: 1e-2 }, 0.15],
])("%s, %j", async (backend, options, rateError) => {
  const solver = await createSolver({ backend });

  it.each(CASES)("%s", (_, problem, rates) => {
    const solution = solver.solve(problem, options);
    const { cheapest } = expectOptimal(problem, solution, options.tolerance);
    const served = problem.sessions.map((own, f) =>
      cheapest[f] === Infinity || own.maxRate === 0 ? 0 : utilityOf(own).value(rates[f]),
    );
    const optimum = served.reduce((sum, value) => sum + value);
    expect(solution.utility).toBeLessThanOrEqual(optimum + 1e-12 * (1 + Math.abs(optimum)));
    expect(solution.bound).toBeGreaterThanOrEqual(optimum - 1e-12 * (1 + Math.abs(optimum)));
    for (const [f, rate] of rates.entries())
      expect(Math.abs(solution.rates[f] - rate)).toBeLessThanOrEqual(rateError * Math.max(...rates));
  });

  it("solves a problem with nothing to route", () => {
    for (const problem of [
      { links: [], sessions: [] },
      { links: [link(1, 2, 0)], sessions: [session(1, 2)] },
    ]) {
      expect(solver.solve(problem, options)).toMatchObject({ status: "optimal", utility: 0, bound: 0, gap: 0 });
    }
  });
});
