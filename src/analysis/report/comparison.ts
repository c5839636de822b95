// The same traffic, routed by ECMP and for least utilisation.
import { isMaxRate } from "../../problem/checks.js";
import { solve } from "../../solver.js";
import { counted } from "../../text.js";
import { routeByEcmp } from "../ecmp.js";
import { atFullDemand } from "../growth.js";
import type { Reading } from "../verdict.js";
import { figure, percent } from "../words.js";

/** Three digits are shown. */
const TOLERANCE = 1e-4;

const sent = (rate: number): number => (isMaxRate(rate) ? rate : 0);

/** The traffic is the full demand. If some session has none, it is the rates that were found. */
export async function compareWithEcmp(
  { problem, solution }: Reading,
  timeLimit?: number,
): Promise<{ ecmp: Float64Array; best: Float64Array; sentences: string[] }> {
  const isOpen = problem.sessions.some(({ maxRate = Infinity }) => maxRate === Infinity);
  const sessions = problem.sessions.map((session, f) => ({
    ...session,
    maxRate: isOpen ? sent(solution.rates[f]) : session.maxRate,
  }));
  const fixed = atFullDemand({ ...problem, sessions });
  const ecmp = routeByEcmp(fixed);
  const best =
    solution.objective === "least-utilisation" ? solution : await solve(fixed, { tolerance: TOLERANCE, timeLimit });
  const over = problem.links.filter(({ capacity }, l) => ecmp.loads[l] > capacity * (1 + TOLERANCE)).length;
  const metric = problem.links.some(({ cost }) => cost !== undefined)
    ? "the links' costs"
    : "hop count, since the links have no costs";
  const ratio = ecmp.utilisation / best.value;
  const sentences = [
    `${isOpen ? "With the rates above" : "At full demand"}, ECMP takes the fullest link to ${percent(ecmp.utilisation)}${over > 0 ? `, and overloads ${counted(over, "link")}` : ""}. It splits evenly over the shortest paths by ${metric}.`,
    `The best routing ${best.status === "optimal" ? "" : "found "}takes it to ${percent(best.value)}${ratio > 1.005 ? `, so the same links carry ${figure(ratio)} times the traffic` : ""}.`,
  ];
  return { ecmp: ecmp.loads, best: best.loads, sentences };
}
