// Max-min fairness between all pairs of a carrier's network, beside the last release.
import { createSolver, type Problem } from "fairflow";
import { type Context, check, type Row, type Table, timed } from "../harness.js";
import { loadProblem } from "../problems.js";
import { importEntry, SECOND_RELEASE } from "../release.js";

const CARRIERS = ["UsCarrier", "Cogentco"];
/** Each session's limit is its demand times one of these. At 1 they all fit. */
const SCALES = [1, 2, 4, 16];
/** The two may differ by this share of a rate. */
const AGREEMENT = 1e-6;

export async function carriers({ full, networks }: Context): Promise<Table[]> {
  const entries = [{ createSolver }, await importEntry(SECOND_RELEASE)];
  const rows: Row[] = [];
  for (const name of full ? CARRIERS : []) {
    const read = loadProblem({ name, networks, demands: "cap" });
    if (!read) continue;
    for (const scale of SCALES) {
      const sessions = read.sessions.map(({ source, destination, maxRate }) => ({
        source,
        destination,
        maxRate: scale * (maxRate as number),
      }));
      const problem: Problem = { objective: "max-min", links: read.links, sessions };
      const solvers = await Promise.all(entries.map((entry) => entry.createSolver()));
      const [[time, now], [timeBefore, before]] = solvers.map((solver) => timed(() => solver.solve(problem)));
      const difference = now.rates.reduce(
        (most, rate, f) => Math.max(most, Math.abs(rate / before.rates[f] - 1) || 0),
        0,
      );
      check(now.status === "optimal" && difference < AGREEMENT, `${name}'s rates at ${scale} times the demand`);
      rows.push({
        Problem: `${name}, × ${scale}`,
        Sessions: sessions.length,
        Levels: now.levels,
        Seconds: time / 1000,
        "Release's": timeBefore / 1000,
        "× release": timeBefore / time,
        "Rates differ by": difference.toExponential(0),
      });
    }
  }
  return [{ title: `Max-min on carriers beside ${SECOND_RELEASE}`, rows }];
}
