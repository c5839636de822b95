import { expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { withFewPaths } from "../../bench/given-paths.js";
import { createSolver } from "../../src/index.js";
import { expectOptimal } from "../support/audit.js";

const solver = await createSolver();

it("keeps to given paths beside free sessions, and passes over those with a link down", () => {
  const problem = withFewPaths(generate("mesh-100", 5), 4);
  for (const [f, session] of problem.sessions.entries()) if (f % 5 === 0) session.paths = undefined;
  problem.links[problem.sessions[1].paths[0][1]].capacity = 0;
  problem.sessions[2].paths = [];
  const solution = solver.solve(problem);
  expectOptimal(problem, solution, 1e-6);
  expect(solution.sessions[2].unreachable).toBe(true);
});

it("takes the shortest of the given paths that are free of charge", () => {
  const links = ["ab", "bc", "cd", "ad", "ac"].map(([from, to]) => ({ from, to, capacity: 10 }));
  const paths = [[0, 1, 2], [3], [4, 2]];
  const { sessions } = solver.solve({ links, sessions: [{ source: "a", destination: "d", maxRate: 1, paths }] });
  expect(sessions[0].paths).toEqual([{ links: [3], rate: 1 }]);
});

it("tells links apart past the 65,536th", () => {
  const links = Array.from({ length: 65_538 }, (_, l) => ({ from: "a", to: "b", capacity: l === 65_537 ? 7 : 1 }));
  const { sessions } = solver.solve({ links, sessions: [{ source: "a", destination: "b", paths: [[65_537]] }] });
  expect(sessions[0].paths).toEqual([{ links: [65_537], rate: expect.closeTo(7, 5) }]);
});

it("refuses paths of too many links at once", () => {
  const links = Array.from({ length: 30_000 }, (_, l) => ({ from: l, to: l + 1, capacity: 1 }));
  const sessions = new Array(20_000).fill({ source: 0, destination: 30_000, paths: [[...links.keys()]] });
  expect(() => solver.solve({ links, sessions })).toThrow(
    "their paths have 600000000 links in all; the limit is 500000000.",
  );
});
