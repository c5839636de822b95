import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { freightProblem } from "../../bench/freight.js";
import { solveBatch } from "../../src/batch/index.js";
import { solve } from "../../src/index.js";
import { fairflow } from "../support/environment.js";

const mesh = generate("wireless-30");
const freight = freightProblem({ kind: "grid", nodes: 36, sessions: 40, load: 0.95 });
const scaled = {
  ...freight,
  links: freight.links.map((link) => ({ ...link, capacity: 1e6 * link.capacity })),
  sessions: freight.sessions.map((own) => ({ ...own, maxRate: 1e6 * own.maxRate })),
};
const ranked = { ...mesh, sessions: mesh.sessions.map((own, f) => ({ ...own, priority: f % 2 })) };

async function logged(problem, options) {
  const lines = [];
  const solution = await solve(problem, { ...options, log: (line) => lines.push(line) });
  const rows = lines.filter((line) => /^ +\d/.test(line)).map((line) => line.trim().split(/ +/).map(Number));
  return { solution, lines, rows };
}

describe.each([
  ["a utility", mesh, {}],
  ["the paper's method", mesh, { method: "distributed-newton" }],
  ["shortest routes", mesh, { shortest: true }],
  ["least cost", scaled, {}],
  ["max-min", { ...mesh, objective: "max-min" }, {}],
  ["priorities", ranked, {}],
])("for %s", (_, problem, options) => {
  it("the log changes no bit, and names the engines that the solution does", async () => {
    const { solution, lines } = await logged(problem, options);
    expect(JSON.stringify(solution)).toBe(JSON.stringify(await solve(problem, options)));
    const ends = lines.flatMap(
      (line) => /^Engine (\S+) ended after (\d+) iterations?: (\S+)/.exec(line)?.slice(1).join() ?? [],
    );
    expect(ends).toEqual(solution.engines.map(({ engine, iterations, reason }) => [engine, iterations, reason].join()));
    expect(solution.engines.reduce((sum, { iterations }) => sum + iterations, 0)).toBe(solution.iterations);
    expect(lines.at(-1)).toMatch(/^Status optimal: /);
    expect(JSON.stringify(solution)).not.toContain("engine");
  });
});

it("logs each iteration's value and bound in the problem's units", async () => {
  const utility = await logged(mesh);
  expect(utility.rows.map(([iteration]) => iteration)).toEqual(
    Array.from({ length: utility.solution.iterations }, (_, i) => i + 1),
  );
  for (const { solution, rows } of [utility, await logged(scaled)]) {
    const [, value, bound] = rows.at(-1);
    expect([value / solution.value, bound / solution.value]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  }
});

it("thins a long table out", async () => {
  const { solution, rows } = await logged({ ...generate("allpairs-50"), objective: "max-min" });
  expect(solution.iterations).toBeGreaterThan(110);
  expect(rows.length).toBeLessThanOrEqual(100 + solution.iterations / 100);
});

it("gives a batch's solutions their engines, and refuses a log there", async () => {
  const { value } = await solveBatch([mesh], { workers: 1 }).next();
  expect(value.engines).toEqual([
    { subproblem: "utility", engine: "paths", reason: "optimal", iterations: value.iterations },
  ]);
  expect(() => solveBatch([mesh], { log: console.log })).toThrow("log: applies to one solve");
});

it("prints the log on standard error with --verbose", () => {
  const args = ["solve", "examples/backbone.json", "--json"];
  expect(fairflow([...args, "--verbose"])).toMatchObject({
    stdout: fairflow(args).stdout,
    stderr: expect.stringMatching(/^Objective utility: 8 nodes.*\niteration +value +bound +gap +ms\n.*Status optimal/s),
  });
});
