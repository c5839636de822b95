// A tracker's solves after each kind of change, beside cold solves of the same problems.
import { createSolver, createTracker, type Objective, type Problem, type Scenario, type Solution } from "fairflow";
import { drifting } from "../changes.js";
import { type Random, seeded } from "../families.js";
import { type Context, check, geometricMean, type Row, race, type Table } from "../harness.js";
import { loadProblem, overloaded } from "../problems.js";

const STEPS = 20;

/** A walk of scenarios. `values` are the sessions' weights or demands, which are the scenario's `key`. */
type Walk = (problem: Problem, values: number[], key: "weights" | "maxRates", random: Random) => () => Scenario;

const WALKS: Record<string, Walk> = {
  "One session": (_, values, key, random) => {
    const present = [...values];
    return () => {
      const f = Math.floor(random() * values.length);
      present[f] = values[f] * 2 ** (2 * random() - 1);
      return { [key]: [...present] };
    };
  },
  "All drift": (_, values, key, random) => {
    const next = drifting(values, random);
    return () => ({ [key]: next() });
  },
  "Another link is down":
    ({ links }, _values, _key, random) =>
    () => {
      const down = Math.floor(random() * links.length);
      return { capacities: links.map(({ capacity }, l) => (l === down ? 0 : capacity)) };
    },
  "All are new": (_, values, key, random) => () => ({ [key]: values.map((value) => value * 4 ** (random() - 1)) }),
};

const POSES: Record<Objective, (problem: Problem) => Problem | Promise<Problem>> = {
  utility: (problem) => problem,
  "max-min": (problem) => ({ ...problem, objective: "max-min" }),
  "least-utilisation": (problem) => overloaded(problem),
  "least-cost": async (problem) => ({ ...(await overloaded(problem, 0.7)), objective: "least-cost" }),
};

function agree(a: Solution, b: Solution): boolean {
  const slack = Math.abs(a.bound - a.value) + Math.abs(b.bound - b.value) + 1e-9 * Math.abs(a.value);
  return a.status === b.status && Math.abs(a.value - b.value) <= slack;
}

async function ratioOf(context: Context, problem: Problem, walk: Walk): Promise<number> {
  const hasDemands = problem.objective?.startsWith("least");
  const values = problem.sessions.map(({ weight = 1, maxRate = 0 }) => (hasDemands ? maxRate : weight));
  const way = Array.from(
    { length: STEPS / 2 + 1 },
    walk(problem, values, hasDemands ? "maxRates" : "weights", seeded(0)),
  );
  // There and back, so that the walk can be repeated with no jump.
  const scenarios = [...way.slice(1), ...way.slice(0, -1).reverse()];
  const prepared = (await createSolver()).prepare(problem);
  const tracker = await createTracker(problem);
  const tracked = (): Solution[] =>
    scenarios.map((scenario) => {
      tracker.update(scenario);
      return tracker.solve();
    });
  const cold = (): Solution[] => scenarios.map((scenario) => prepared.solve(scenario));
  const truths = cold();
  check(
    tracked().every((solution, i) => agree(solution, truths[i])),
    "a tracker's values",
  );
  const [time, coldTime] = race(context, [tracked, cold]);
  return coldTime / time;
}

export async function againstCold(context: Context): Promise<Table> {
  const rows: Row[] = [];
  for (const [objective, pose] of Object.entries(POSES)) {
    const own: Row[] = [];
    for (const name of ["geant", "janos-us", "germany50", "mesh-100", "allpairs-30"]) {
      const loaded = loadProblem({ name, networks: context.networks });
      if (!loaded) continue;
      const problem = await pose(loaded);
      const row: Row = { Objective: objective, Problem: name };
      for (const [change, walk] of Object.entries(WALKS)) row[change] = await ratioOf(context, problem, walk);
      own.push(row);
    }
    const means = Object.keys(WALKS).map((change) => [change, geometricMean(own.map((row) => row[change] as number))]);
    rows.push(...own, { Objective: objective, Problem: "geometric mean", ...Object.fromEntries(means) });
  }
  return { title: "Times as fast as a cold solve of a prepared problem, with the default options", rows };
}
