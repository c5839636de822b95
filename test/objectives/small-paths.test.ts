import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { loadProblem, overloaded } from "../../bench/problems.js";
import { readNetwork } from "../../src/formats/index.js";
import { createSolver } from "../../src/index.js";
import { seeds } from "../support/audit.js";
import { expectProven } from "../support/audit-linear.js";
import { networks } from "../support/environment.js";

const solver = await createSolver();

function expectNoDust(problem, label) {
  for (const shortest of [false, true]) {
    const solution = solver.solve(problem, { shortest });
    const shares = solution.sessions.flatMap(({ rate, paths }) => paths.map((path) => path.rate / rate));
    expect(
      shares.filter((share) => share < 1e-6),
      label,
    ).toEqual([]);
    expectProven(problem, solution, 1e-6);
  }
}

const OBJECTIVES = ["utility", "max-min", "least-utilisation", "least-cost"];

it.each(OBJECTIVES)("leaves no dust in the example's routes, or a mesh's, under %s", async (objective) => {
  const files = ["links", "demands"].map((name) => ({ name, content: readFileSync(`examples/${name}.csv`) }));
  expectNoDust({ ...readNetwork(files, { undirected: true }).problem, objective }, "example");
  for (const seed of seeds(4)) {
    const mesh = generate("allpairs-30", seed);
    expectNoDust(
      { ...(objective.startsWith("least-") ? await overloaded(mesh, 0.95) : mesh), objective },
      `seed ${seed}`,
    );
  }
});

it.skipIf(!networks).each(OBJECTIVES.slice(0, 3))("leaves none in geant's or germany50's under %s", (objective) => {
  for (const name of ["geant", "germany50"])
    expectNoDust({ ...loadProblem({ name, networks, demands: "cap" }), objective }, name);
});

it("keeps a small path under shortest, where dropping it would change a rate and leave cheaper routes unused", async () => {
  const links = [
    [2, 0, 1e8],
    [1, 2, 1e9],
    [3, 0, 1e6],
    [0, 3, 1e3],
    [3, 1, 30],
    [4, 0, 1e3],
    [0, 4, 1e8],
    [0, 5, 1e7],
    [5, 1, 1e4, 10],
  ].map(([from, to, capacity, cost]) => ({ from, to, capacity, cost }));
  const problem = {
    links,
    sessions: [
      { source: 3, destination: 4, alpha: 10 },
      { source: 4, destination: 1 },
    ],
  };
  const { rates, loads } = (await createSolver()).solve(problem, { shortest: true });
  expect([...rates]).toEqual([expect.closeTo(1_000_030, 0), expect.closeTo(1000, 3)]);
  expect(links.reduce((sum, { cost = 1 }, l) => sum + cost * loads[l], 0)).toBeCloseTo(2e6 + 4 * 30 + 12 * 1000, 0);
});
