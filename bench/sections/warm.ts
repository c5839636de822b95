// Warm starts against cold ones, on a prepared problem.
import { createSolver, type Scenario, type Solution } from "fairflow";
import { seeded } from "../families.js";
import { type Context, check, mean, type Row, race, type Table } from "../harness.js";
import { loadProblem } from "../problems.js";

export async function warm(context: Context): Promise<Table[]> {
  const solver = await createSolver();
  const rows: Row[] = [];
  for (const name of ["germany50", "mesh-100"]) {
    const problem = loadProblem({ name, networks: context.networks });
    if (!problem) continue;
    const { links, sessions } = problem;
    const prepared = solver.prepare(problem);
    const warmStart = prepared.solve();
    const random = seeded(0);
    // In both networks a link's reverse follows it.
    const changes: Record<string, Scenario[]> = {
      "each weight ±10%": Array.from({ length: 20 }, () => ({
        weights: Float64Array.from(sessions, ({ weight = 1 }) => weight * (random() < 0.5 ? 0.9 : 1.1)),
      })),
      "each link down in turn": links.map((_, down) => ({
        capacities: Float64Array.from(links, ({ capacity }, l) => (l === down ? 0 : capacity)),
      })),
      "each link and its reverse": Array.from({ length: links.length / 2 }, (_, down) => ({
        capacities: Float64Array.from(links, ({ capacity }, l) => (l >> 1 === down ? 0 : capacity)),
      })),
    };
    for (const [change, all] of Object.entries(changes)) {
      const scenarios = context.full || all.length <= 20 ? all : all.filter((_, i) => i % 5 === 0);
      const runs = [{}, { warmStart }].map(
        (options) => (): Solution[] => scenarios.map((scenario) => prepared.solve(scenario, options)),
      );
      const [cold, warmed] = runs.map((run) => run());
      const agree = cold.every(
        (a, i) =>
          a.status === "optimal" &&
          warmed[i].status === "optimal" &&
          a.utility <= warmed[i].bound + 1e-9 &&
          warmed[i].utility <= a.bound + 1e-9,
      );
      check(agree, `warm and cold solves of ${name}`);
      const [coldTime, warmTime] = race(context, runs).map((time) => time / scenarios.length);
      const iterations = [cold, warmed].map((solutions) =>
        mean(solutions.map((solution) => solution.iterations)).toFixed(1),
      );
      rows.push({
        Problem: name,
        Change: change,
        "Cold ms": coldTime,
        "Warm ms": warmTime,
        Iterations: iterations.join(" → "),
        Ratio: coldTime / warmTime,
      });
    }
  }
  return [{ title: "Warm starts, both to a gap of 1e-6; means over the scenarios", rows }];
}
