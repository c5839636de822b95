// Every row of the table, with engines that are made to end for each reason. The answer must be optimal all the same.
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { freightProblem } from "../../bench/freight.js";
import { withFewPaths } from "../../bench/given-paths.js";
import { FairflowError } from "../../src/errors.js";
import { ENGINES } from "../../src/subproblems/engines.js";
import { TABLE } from "../../src/subproblems/table.js";
import { errorOf } from "../support/audit.js";
import { expectProven, faultsOf } from "../support/audit-linear.js";
import { endRoughly, solveWithTurns } from "../support/turns.js";

const mesh = generate("wireless-30");
const freight = freightProblem({ kind: "grid", nodes: 36, sessions: 40, load: 0.95 });
const limited = { ...mesh, sessions: mesh.sessions.map((session) => ({ ...session, maxRate: 1e3 })) };
const PROBLEMS = {
  utility: limited,
  "concurrent-flow": { ...freight, objective: "least-utilisation" },
  "min-cost": freight,
  "max-min": { ...limited, objective: "max-min" },
  vertex: mesh,
};

/** The engines in their order. Each but the last ends for the reason given. */
const SCRIPTS = {
  utility: [
    "distributed-newton",
    "subgradient",
    "bushes: stalled, paths-from-bushes: stalled, paths",
    "bushes: stalled, paths-from-bushes: stalled, careful-paths",
    "bushes: stalled, paths",
    "warm-limits: overloaded, warm-paths: tailing-off, bushes",
    "warm-limits: overloaded, bushes",
    "warm-paths: stalled, bushes",
    "warm-paths: stalled, limits: overloaded, paths",
    "warm-paths: stalled, maximum-flows: overloaded, paths",
    "limits: overloaded, maximum-flows: overloaded, paths",
    "limits: overloaded, paths",
    "warm-paths: stalled, paths",
    "maximum-flows: overloaded, paths",
    "paths: stalled, careful-paths",
    "paths: tailing-off, rough-bushes: tailing-off, paths-from-bushes",
    "paths: tailing-off, rough-bushes: stalled, paths-from-bushes",
    "paths: tailing-off, rough-bushes: stalled, careful-paths",
  ],
  "concurrent-flow": [
    "warm-simplex: tailing-off, bushes",
    "warm-simplex: tailing-off, paths",
    "warm-simplex: stalled, paths",
    "bushes: stalled, simplex",
    "bushes: undecided, simplex",
    "paths: undecided, simplex",
    "paths: stalled, careful-paths: stalled, simplex",
    "paths: stalled, careful-paths: undecided, simplex",
    "paths: stalled, careful-paths: too-large, simplex",
  ],
  "min-cost": [
    "warm-simplex: tailing-off, bushes: stalled, simplex",
    "warm-simplex: tailing-off, multipliers: tailing-off, simplex",
    "warm-simplex: tailing-off, simplex",
    "warm-simplex: stalled, multipliers: tailing-off, simplex",
    "warm-simplex: stalled, simplex",
    "simplex",
    "bushes: stalled, simplex",
    "bushes: undecided, simplex",
    "multipliers: tailing-off, simplex",
    "multipliers: tailing-off, paths-from-multipliers: stalled, simplex",
    "multipliers: tailing-off, paths-from-multipliers: undecided, simplex",
    "multipliers: tailing-off, paths-from-multipliers: too-large, simplex",
  ],
  "max-min": ["filling", "warm-limits: overloaded, warm-simplex", "warm-simplex", "simplex"],
  vertex: ["crossover"],
};

const stepsOf = (script) => script.split(", ").map((step) => step.split(": "));
const outOfMemory = () => {
  throw new FairflowError("too-large", "problem", "does not fit.");
};

/** For that kind of subproblem, only the script's engines suit. One with a reason does part of its work, and ends so. */
function following(kind, script) {
  const reasons = new Map(stepsOf(script));
  const standIn = (name, { suits, run }) => ({
    suits: (job, from) => (job.subproblem.kind === kind ? reasons.has(name) : suits(job, from)),
    *run(job, from) {
      const reason = job.subproblem.kind === kind && reasons.get(name);
      if (!reason || reason === "overloaded") return yield* run(job, from);
      if (reason === "too-large") outOfMemory();
      return yield* endRoughly(run, job, from, reason);
    },
  });
  return Object.fromEntries(Object.entries(ENGINES).map(([name, engine]) => [name, standIn(name, engine)]));
}

describe.each(Object.keys(TABLE))("a %s subproblem", (kind) => {
  it.each(SCRIPTS[kind])("is solved by %s", (script) => {
    const tolerance = script === "subgradient" ? 0.05 : 1e-6;
    const problem = script === "filling" ? withFewPaths(PROBLEMS[kind], 1) : PROBLEMS[kind];
    const options = {
      tolerance,
      ...(script.includes("warm") &&
        kind !== "min-cost" && { warmStart: solveWithTurns(problem, { tolerance: 1e-2 }).solution }),
      sparse: kind === "vertex",
      maxIterations: 1e5,
    };
    const { solution, turnsOf } = solveWithTurns(problem, options, following(kind, script));
    expect(turnsOf(kind).join(", ")).toBe(`${script}: optimal`);
    expectProven(problem, solution, tolerance);
  });

  it("has no row that these leave out", () => {
    const { start, ...after } = TABLE[kind];
    const rows = Object.entries(after).flatMap(([engine, choices]) =>
      Object.entries(choices).flatMap(([reason, choice]) => choice.map((next) => `${engine}: ${reason}, ${next}`)),
    );
    const tried = SCRIPTS[kind].flatMap((script) =>
      stepsOf(script).map(([engine], i, steps) => (i === 0 ? engine : `${steps[i - 1].join(": ")}, ${engine}`)),
    );
    expect(new Set(tried)).toEqual(new Set([...start, ...rows]));
  });
});

describe("an engine that runs out of memory", () => {
  it("is an error if it is the first", () => {
    expect(errorOf(() => solveWithTurns(mesh, {}, following("utility", "paths: too-large"))).code).toBe("too-large");
  });

  it("leaves the proven point of the one before, if none can follow", () => {
    const script = "paths: stalled, careful-paths: too-large";
    const { solution, turnsOf } = solveWithTurns(mesh, {}, following("utility", script));
    expect([turnsOf("utility").join(", "), solution.status]).toEqual([script, "stalled"]);
    expect(faultsOf(mesh, solution)).toEqual([]);
    expect(solution.gap).toBeLessThan(0.05);
  });
});

it("keeps the cost and the bound of an engine that stalls", () => {
  const script = "multipliers: tailing-off, simplex: too-large";
  const { solution } = solveWithTurns(freight, {}, following("min-cost", script));
  expect(faultsOf(freight, solution)).toEqual([]);
  expect(solution.gap).toBeLessThan(0.05);
});
