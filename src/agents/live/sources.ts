// Which of a node's sessions can have a rate, and what they tell the census.
import type { Offer } from "./census.js";
import type { Local, OwnSession } from "./local.js";
import type { Routes } from "./routes.js";
import type { Subgraph } from "./subgraph.js";

/** A session is not served if weight × rate^−alpha lies beyond 2 to plus or minus this power. */
const MOST_EXPONENT = 900;

/** Whether the session's marginal utility is within the range of floating point. */
export function isInRange(session: OwnSession, routes: Routes): boolean {
  const rate = routes.guessRate(session);
  return rate === 0 || Math.abs(Math.log2(session.weight) - session.alpha * Math.log2(rate)) < MOST_EXPONENT;
}

export function servable(local: Local, routes: Routes): OwnSession[] {
  return [...local.sessions.values()].filter((own) => routes.guessRate(own) > 0 && isInRange(own, routes));
}

/** A session that has not yet taken a step offers its guess. */
export function offersOf(local: Local, routes: Routes, graph: Subgraph): Offer[] {
  // A first census of only the nearest sessions would set the scales far too low.
  const known = servable(local, routes).filter((own) => routes.wasComplete || graph.indexOf(own) !== undefined);
  return known.map((session) => {
    const { destination, weight, alpha } = session;
    const f = graph.indexOf(session);
    const rate = (f !== undefined && graph.arc.rate[f]) || routes.guessRate(session);
    const offered = f !== undefined && graph.duals.marginal[f] + graph.duals.floorPrice[f];
    return { destination, rate, price: offered || weight * rate ** -alpha };
  });
}
