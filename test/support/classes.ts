// Takes a solution with priorities apart, so that each class can be audited.

/** One class as a problem and a solution of its own. */
export function classOf(problem, solution, { priority, value, bound, gap, prices }, capacities) {
  const isOwn = (_, f) => (problem.sessions[f].priority ?? 0) === priority;
  const sessions = solution.sessions
    .filter(isOwn)
    .map((own) => ({ ...own, unreachable: own.unreachable ?? own.starved }));
  const loads = capacities.map(() => 0);
  for (const { links, rate } of sessions.flatMap(({ paths }) => paths)) for (const l of links) loads[l] += rate;
  const figures = problem.objective === "max-min" ? { objective: "max-min", value } : { utility: value };
  return {
    loads,
    own: {
      ...problem,
      links: problem.links.map((link, l) => ({ ...link, capacity: capacities[l] })),
      sessions: problem.sessions.filter(isOwn).map(({ priority: _, ...rest }) => rest),
    },
    found: { ...figures, bound, gap, sessions, links: loads.map((load, l) => ({ load, price: prices[l] })) },
  };
}

/** What a class with those loads and prices leaves to the next. */
export const capacitiesLeft = (capacities, loads, prices) =>
  capacities.map((capacity, l) =>
    capacity - loads[l] > (prices[l] > 0 && loads[l] > 0 ? 1e-5 : 1e-9) * capacity ? capacity - loads[l] : 0,
  );
