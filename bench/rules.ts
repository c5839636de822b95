// Problems with operators' rules.
import type { Problem } from "fairflow";

/** Each session may take paths of up to `factor` times its least cost. */
export function withCostLimits(problem: Problem, factor: number): Problem {
  const fromSource = new Map<string, Map<string, number>>();
  const leastFrom = (source: string): Map<string, number> => {
    const least = new Map([[source, 0]]);
    for (let hasFallen = true; hasFallen; ) {
      hasFallen = false;
      for (const { from, to, cost = 1 } of problem.links) {
        const through = (least.get(String(from)) ?? Infinity) + cost;
        if (through >= (least.get(String(to)) ?? Infinity)) continue;
        least.set(String(to), through);
        hasFallen = true;
      }
    }
    fromSource.set(source, least);
    return least;
  };
  const sessions = problem.sessions.map((session) => {
    const least = fromSource.get(String(session.source)) ?? leastFrom(String(session.source));
    return { ...session, maxCost: factor * (least.get(String(session.destination)) ?? Infinity) };
  });
  return { ...problem, sessions };
}

/** The sessions take the classes in turn. */
export function withClasses(problem: Problem, classes: number): Problem {
  return { ...problem, sessions: problem.sessions.map((session, f) => ({ ...session, priority: f % classes })) };
}
