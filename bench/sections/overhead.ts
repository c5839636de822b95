// The fixed cost of a solve, beside the first release, which had one objective and one engine.
import { generate } from "../families.js";
import { type Context, check, median, type Row, race, type Table } from "../harness.js";
import { loadProblem } from "../problems.js";
import { FIRST_RELEASE, importEntry } from "../release.js";

type Batch = typeof import("fairflow/batch");

const SEEDS = 20;
const COMMITS = [undefined, FIRST_RELEASE];

const rowOf = (name: string, [now, before]: number[]): Row => ({
  Problem: name,
  ms: now,
  "Release's ms": before,
  "× release": before / now,
});

export async function overhead(context: Context): Promise<Table[]> {
  const solvers = await Promise.all(COMMITS.map(async (commit) => (await importEntry(commit)).createSolver()));
  const rows = ["wireless-5", "wireless-10", "wireless-30"].map((name) => {
    const problems = Array.from({ length: SEEDS }, (_, seed) => generate(name, seed));
    const solves = solvers.map((solver) => (): void => {
      for (const problem of problems) check(solver.solve(problem).status === "optimal", name);
    });
    return rowOf(
      name,
      race(context, solves).map((time) => time / SEEDS),
    );
  });
  const batches = await Promise.all(COMMITS.map((commit) => importEntry<Batch>(commit, "batch")));
  for (const demands of ["cap", "weight"] as const) {
    const problem = loadProblem({ name: "germany50", networks: context.networks, demands });
    if (!problem) continue;
    const times = batches.map((): number[] => []);
    for (let round = 0; round < (context.full ? 7 : 3); round++) {
      for (const [i, { solveFailures }] of batches.entries()) {
        const began = performance.now();
        await solveFailures(problem);
        times[i].push(performance.now() - began);
      }
    }
    rows.push(rowOf(`germany50, ${demands}: all failures`, times.map(median)));
  }
  return [{ title: `Small solves beside ${FIRST_RELEASE}`, rows }];
}
