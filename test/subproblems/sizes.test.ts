// The branches that only very large problems reach, with those sizes lowered.
import { afterEach, describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { freightProblem } from "../../bench/freight.js";
import { FairflowError } from "../../src/errors.js";
import { SIZES } from "../../src/kernel/sizes.js";
import { ENGINES } from "../../src/subproblems/engines.js";
import { errorOf } from "../support/audit.js";
import { expectProven, faultsOf } from "../support/audit-linear.js";
import { endRoughly, solveWithTurns } from "../support/turns.js";

const usual = { ...SIZES };
afterEach(() => Object.assign(SIZES, usual));

const allPairs = generate({ nodes: 72, neighbours: 3, sessions: "all pairs", capacities: [0.5, 5], weights: [0.3, 3] });
const withAlpha = (problem, alpha) => ({ ...problem, sessions: problem.sessions.map((own) => ({ ...own, alpha })) });

describe("with too many sessions for paths", () => {
  const small = generate("wireless-30");
  const stalling = {
    bushes: {
      run: (job, from) => endRoughly(ENGINES.bushes.run, job, from, "stalled"),
      suits: () => true,
    },
  };

  it("bushes start where they would otherwise not suit", () => {
    const problem = withAlpha(allPairs, 2.5);
    const firstEngine = () => solveWithTurns(problem, { maxIterations: 1 }).turnsOf("utility")[0];
    expect(firstEngine()).toMatch(/^paths/);
    SIZES.pathSessions = problem.sessions.length;
    expect(firstEngine()).toMatch(/^bushes/);
  });

  it("no path engine follows bushes that stall, and their point stands", () => {
    expect(solveWithTurns(small, {}, stalling).turnsOf("utility")).toEqual([
      "bushes: stalled",
      "paths-from-bushes: optimal",
    ]);
    SIZES.pathSessions = small.sessions.length;
    const { solution, turnsOf } = solveWithTurns(small, {}, stalling);
    expect([turnsOf("utility"), solution.status, faultsOf(small, solution)]).toEqual([
      ["bushes: stalled"],
      "stalled",
      [],
    ]);
  });

  it("large rates at a high alpha are counted as unsettled, and not refined by paths", () => {
    const links = [1, 1e4].map((capacity, from) => ({ from, to: 2, capacity }));
    const problem = withAlpha(
      { links, sessions: [0, 1, 1].map((source, f) => ({ source, destination: 2, weight: 1 + f })) },
      4,
    );
    const byBushes = { bushes: { suits: ({ subproblem }) => !subproblem.utilities } };
    expect(solveWithTurns(problem, {}, byBushes).solution.unsettled).toBeFalsy();
    SIZES.pathSessions = 3;
    const { solution, turnsOf } = solveWithTurns(problem, {}, byBushes);
    expect([turnsOf("utility"), solution.unsettled]).toEqual([["bushes: optimal"], 2]);
  });
});

describe("with more links full than the basis can hold", () => {
  const mesh = generate("allpairs-30");

  it("max-min is refused, since it has no point yet", () => {
    const problem = { ...mesh, objective: "max-min" };
    expectProven(problem, solveWithTurns(problem).solution, 1e-6);
    SIZES.basis = 64;
    expect(errorOf(() => solveWithTurns(problem))).toMatchObject({
      code: "too-large",
      reason: expect.stringContaining("more than 64 links"),
    });
  });

  it.each([{ sparse: true }, { shortest: true }])("a utility with %j keeps its rates and their proof", (options) => {
    expect(solveWithTurns(mesh, options).solution.status).toBe("optimal");
    SIZES.basis = 64;
    const onlySimplex = { multipliers: { suits: () => false } };
    const { solution } = solveWithTurns(mesh, options, onlySimplex);
    expect([solution.status, faultsOf(mesh, solution), solution.gap <= 1e-6]).toEqual(["stalled", [], true]);
  });
});

describe("a second phase whose first engine runs out of memory", () => {
  const freight = freightProblem({ kind: "grid", nodes: 36, sessions: 40, load: 0.95 });
  const run = (engine) => (job, from) => {
    if (job.subproblem.kind !== "min-cost") return ENGINES[engine].run(job, from);
    throw new FairflowError("too-large", "problem", "does not fit.");
  };
  const failing = Object.fromEntries(
    ["bushes", "multipliers", "simplex"].map((engine) => [engine, { run: run(engine) }]),
  );

  it.each(["least-utilisation", "least-cost"])("leaves the first phase's routing under %s", (objective) => {
    const problem = { ...freight, objective };
    const { solution } = solveWithTurns(problem, {}, failing);
    expect([solution.status, faultsOf(problem, solution)]).toEqual(["stalled", []]);
    if (objective === "least-utilisation")
      expect(solution.value).toBeCloseTo(solveWithTurns(problem).solution.value, 5);
  });
});
