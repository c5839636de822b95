// A whole sweep of link failures, against solving each of them cold.
import { createSolver } from "fairflow";
import { solveFailures } from "fairflow/batch";
import { type Context, check, median, type Row, type Table, timed } from "../harness.js";
import { loadProblem } from "../problems.js";

export async function failures({ networks, full }: Context): Promise<Table[]> {
  const solver = await createSolver();
  const rows: Row[] = [];
  for (const [name, demands] of [
    ["germany50", "cap"],
    ["germany50", "weight"],
    ["janos-us", "cap"],
    ["mesh-100", "weight"],
  ] as const) {
    const problem = loadProblem({ name, networks, demands });
    if (!problem) continue;
    const prepared = solver.prepare(problem);
    const [sweeps, colds]: number[][] = [[], []];
    let count = 0;
    for (let round = 0; round < (full ? 7 : 3); round++) {
      const began = performance.now();
      const found = (await solveFailures(problem, { workers: 1 })).failures;
      sweeps.push(performance.now() - began);
      const scenarios = found.map(({ links }) =>
        problem.links.map(({ capacity }, l) => (links.includes(l) ? 0 : capacity)),
      );
      const [time, cold] = timed(() => scenarios.map((capacities) => prepared.solve({ capacities })));
      colds.push(time);
      const agree = found.every(
        ({ status, value, bound }, i) =>
          status === "optimal" && value <= cold[i].bound + 1e-9 && cold[i].value <= bound + 1e-9,
      );
      check(agree, `the failures of ${name}`);
      count = found.length;
    }
    const [sweep, cold] = [median(sweeps), median(colds)];
    rows.push({
      Problem: `${name}, ${demands}`,
      Failures: count,
      "Sweep ms": sweep,
      "Cold ms": cold,
      Ratio: cold / sweep,
    });
  }
  return [{ title: "All link failures on one thread, with the intact network's solve, to a gap of 1e-6", rows }];
}
