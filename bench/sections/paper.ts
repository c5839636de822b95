// distributed-newton beside the last release, which has only the barrier scheme.
import { createSolver, type Solution } from "fairflow";
import { type Context, check, geometricMean, type Row, race, type Table, timed } from "../harness.js";
import { loadProblem, type ProblemName } from "../problems.js";
import { importEntry, SECOND_RELEASE } from "../release.js";

const PUBLIC = ["abilene", "polska", "geant", "janos-us", "germany50", "ta2", "SiouxFalls", "brain"];
const GENERATED = ["wireless-30", "mesh-100", "spread-40"];
const method = "distributed-newton";

export async function paper(context: Context): Promise<Table[]> {
  const { networks } = context;
  const solvers = [await createSolver(), await (await importEntry(SECOND_RELEASE)).createSolver()];
  const names: ProblemName[] = [
    ...PUBLIC.flatMap((name) => (["cap", "weight"] as const).map((demands) => ({ name, networks, demands }))),
    ...GENERATED.map((name) => ({ name })),
  ];
  const rows: Row[] = [];
  for (const named of names) {
    const problem = loadProblem(named);
    if (!problem) continue;
    const solves = solvers.map((solver) => (): Solution => solver.solve(problem, { method }));
    const [now, before] = solves.map((solve) => solve());
    const [time, timeBefore] = race(context, solves);
    const [exactTime, exact] = timed(() => solvers[0].solve(problem, { method, tolerance: 1e-6 }));
    check(now.status === "optimal" && exact.status === "optimal", `${named.name} by the paper's method`);
    rows.push({
      Problem: named.demands ? `${named.name}, ${named.demands}` : named.name,
      "Sweeps to 1e-2": now.sweeps,
      "Release's": before.sweeps,
      ms: time,
      "× release": timeBefore / time,
      "Sweeps to 1e-6": exact.sweeps,
      "ms to 1e-6": exactTime,
    });
  }
  const ratios = rows.map((row) => row["× release"] as number);
  const notes = [
    `To 1e-2: geometric mean ${geometricMean(ratios).toFixed(1)}, least ${Math.min(...ratios).toFixed(1)}.`,
  ];
  return [{ title: `distributed-newton beside ${SECOND_RELEASE}`, rows, notes }];
}
