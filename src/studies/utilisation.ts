// The utilisation to report for a change.
import { atFullDemand } from "../analysis/growth.js";
import { mayFit } from "../analysis/totals.js";
import type { ReadonlyProblem } from "../problem/types.js";
import type { Change, Outcome } from "./change.js";
import { Study, type StudyOptions } from "./study.js";

/**
 * Where all the demand fits, a routing may fill a link that it need not, for its cost or for no reason. The utilisation to
 * report is then the least that carries the demand, which takes a second study.
 */
export async function utilisationsOf(
  problem: ReadonlyProblem,
  changes: Change[],
  outcomes: Outcome[],
  { workers, signal, tolerance, timeLimit }: StudyOptions,
): Promise<number[]> {
  const utilisations = outcomes.map(({ utilisation }) => utilisation);
  const isOpen = (own: Outcome): boolean => own.objective !== "least-utilisation" && mayFit(own, own.gap);
  const open = [...outcomes.keys()].filter((i) => isOpen(outcomes[i]));
  if (open.length === 0 || problem.sessions.some(({ maxRate = Infinity }) => maxRate > 1e30)) return utilisations;
  const study = await Study.open(atFullDemand(problem), { workers, signal, tolerance, timeLimit, shortest: false });
  const { load, price } = study.answer;
  // Prices prove a bound, which holds as long as no link with a price gains capacity.
  const isIdle = ({ links, add }: Change): boolean => links.every((l) => (add ? price : load)[l] === 0);
  const least = await study.solveAll(
    open.map((i) => changes[i]),
    isIdle,
  );
  for (const [k, i] of open.entries()) utilisations[i] = Math.min(utilisations[i], least[k].value);
  return utilisations;
}
