// The audit is the tests' independent truth, so it must itself be able to fail.
import { expect, it } from "vitest";
import { freightProblem } from "../../bench/freight.js";
import { solve } from "../../src/index.js";
import { faultsOf } from "../support/audit-linear.js";

const freight = freightProblem({ kind: "grid", nodes: 36, sessions: 40, load: 0.95 });

it.each(["least-cost", "least-utilisation", "max-min", "utility"])(
  "finds a false bound under %s",
  async (objective) => {
    const problem = {
      ...freight,
      objective,
      ...(/least/.test(objective) || { sessions: freight.sessions.map(({ maxRate, ...own }) => own) }),
    };
    const solution = (await solve(problem)).toJSON();
    expect(faultsOf(problem, solution)).toEqual([]);
    for (const factor of [100, 1.001, 0.999, -1])
      expect(faultsOf(problem, { ...solution, bound: factor * solution.bound }), `times ${factor}`).not.toEqual([]);
  },
);
