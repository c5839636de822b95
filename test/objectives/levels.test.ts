// Max-min between all pairs of a sparse network, where there are many sessions for each level.
import { expect, it } from "vitest";
import { FAMILIES, generate } from "../../bench/families.js";
import { maxMinRates } from "../../bench/highs.js";
import { createSolver } from "../../src/index.js";
import { expectProven, faultsOf } from "../support/audit-linear.js";
import { expectClose } from "../support/dense.js";

const solver = await createSolver();
const mesh = generate({ ...FAMILIES["allpairs-30"], nodes: 14 }, 5);
const atScale = (scale) => ({
  ...mesh,
  objective: "max-min",
  sessions: mesh.sessions.map(({ source, destination, weight }) => ({ source, destination, maxRate: scale * weight })),
});
const fitting = 1 / solver.solve({ ...atScale(1), objective: "least-utilisation" }).value;

it.each([0.99, 2, 8])("gives HiGHS's rates at %d times the demand that fits", (scale) => {
  const problem = atScale(scale * fitting);
  const solution = solver.solve(problem);
  expectProven(problem, solution, 1e-6);
  const { value } = maxMinRates(problem, { tolerance: 1e-10 });
  expectClose(
    value.map((rate, f) => solution.rates[f] / rate),
    value.map(() => 1),
    1e-6,
  );
});

it("tells of the levels as they settle, and keeps those if it is stopped", () => {
  const problem = atScale(8 * fitting);
  const seen = [];
  const whole = solver.solve(problem, { onIteration: ({ levels }) => seen.push(levels) });
  // A report comes as each level is proved. The last needs no proof, since its sessions reach their limits.
  expect([...new Set(seen)]).toEqual(Array.from({ length: whole.levels - 1 }, (_, level) => level));

  const stopped = solver.solve(problem, { maxIterations: seen.indexOf(3) + 1 });
  expect([stopped.status, faultsOf(problem, stopped)]).toEqual(["iteration-limit", []]);
  expect(stopped.levels).toBeGreaterThanOrEqual(3);
  const settled = [...whole.sessions.keys()].filter((f) => whole.sessions[f].level < stopped.levels);
  expect(settled.map((f) => stopped.sessions[f].level)).toEqual(settled.map((f) => whole.sessions[f].level));
  expectClose(
    settled.map((f) => stopped.rates[f]),
    settled.map((f) => whole.rates[f]),
    1e-9,
  );
});

it.each([1e8, 1e16, 1e30])("lets a light session grow on when one of weight %d stops at its limit", (weight) => {
  const pair = { source: "a", destination: "b" };
  const { status, rates } = solver.solve(
    {
      objective: "max-min",
      links: [{ from: "a", to: "b", capacity: 1 }],
      sessions: [pair, { ...pair, maxRate: 0.1, weight }],
    },
    { timeLimit: 10_000 },
  );
  expect(status).toBe("optimal");
  expectClose(rates, [0.9, 0.1], 1e-12);
});

it("counts the levels that it has not reached in the gap of a solve that is stopped", () => {
  const problem = {
    objective: "max-min",
    links: [1, 2, 100].map((capacity, l) => ({ from: l > 0 ? "c" : "a", to: l > 0 ? "d" : "b", capacity })),
    sessions: [
      { source: "a", destination: "b" },
      { source: "c", destination: "d" },
    ],
  };
  for (const stop of [{ timeLimit: 0 }, { maxIterations: 0 }, { maxIterations: 1 }, { maxIterations: 2 }]) {
    const { rates, gap } = solver.solve(problem, { ...stop, warmStart: solver.solve(problem) });
    expect(rates[1] * (1 + gap)).toBeGreaterThanOrEqual(102 * (1 - 1e-12));
  }
});
