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
