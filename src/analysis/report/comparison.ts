// The same traffic, routed by ECMP and for least utilisation.
import { isMaxRate } from "../../problem/checks.js";
import { solve } from "../../solver.js";
import { counted } from "../../text.js";
import { routeByEcmp } from "../ecmp.js";
import { atFullDemand } from "../growth.js";
import type { Reading } from "../verdict.js";
import { FITS, figure, linkName, type Section, usage } from "../words.js";

/** Three digits are shown. */
const TOLERANCE = 1e-4;

const sent = (rate: number): number => (isMaxRate(rate) ? rate : 0);

/** The traffic is the full demand. If some session has none, it is the rates that were found. */
export async function compareWithEcmp(
  { problem, solution, headroom }: Reading,
  timeLimit?: number,
): Promise<{ ecmp: Float64Array; best: Float64Array } & Pick<Section, "sentences" | "alarms">> {
  const isOpen = problem.sessions.some(({ maxRate = Infinity }) => maxRate === Infinity);
  const sessions = problem.sessions.map((session, f) => ({
    ...session,
    maxRate: isOpen ? sent(solution.rates[f]) : session.maxRate,
  }));
  const fixed = atFullDemand({ ...problem, sessions });
  const ecmp = routeByEcmp(fixed);
  const best =
    solution.objective === "least-utilisation" ? solution : await solve(fixed, { tolerance: TOLERANCE, timeLimit });
  // The verdict has this figure too, from a solve of its own.
  const least = headroom && Math.abs(headroom.value / best.value - 1) < 2 * TOLERANCE ? headroom.value : best.value;
  const over = problem.links.filter(({ capacity }, l) => ecmp.loads[l] > capacity * FITS).length;
  const metric = problem.links.some(({ cost }) => cost !== undefined)
    ? "the links' costs"
    : "hop count, since the links have no costs";
  const ratio = ecmp.utilisation / least;
  const fullest = ecmp.fullestLink === undefined ? "the fullest link" : linkName(problem, ecmp.fullestLink);
  const routers = `With no failure and ${isOpen ? "the rates that were found" : "the full demand"}, ECMP takes ${fullest} to ${usage(ecmp.utilisation)}${over > 0 ? `, and overloads ${counted(over, "link")}` : ""}.`;
  const sentences = [
    `${routers} It splits evenly over the shortest paths by ${metric}.`,
    `The best routing ${best.status === "optimal" ? "" : "found "}takes the fullest link to ${usage(least)}${ratio > 1.005 ? `, so the same links carry ${figure(ratio)} times the traffic` : ""}.`,
  ];
  return { ecmp: ecmp.loads, best: best.loads, sentences, alarms: over > 0 ? [routers] : [] };
}
