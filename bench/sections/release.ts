// The problems of the other sections, beside the last release.
import { createSolver, type Problem, type SolveOptions } from "fairflow";
import { type Context, check, geometricMean, type Row, race, type Table } from "../harness.js";
import { asDemands, loadProblem } from "../problems.js";
import { importEntry, LAST_RELEASE } from "../release.js";
import { SHAPES } from "../shapes.js";
import * as objectives from "./objectives.js";
import * as peers from "./peers.js";

interface Group {
  title: string;
  names: string[];
  /** Nothing, to skip the problem. */
  pose?: (problem: Problem) => Problem | undefined;
  options?: SolveOptions;
}

function groupsOf({ full }: Context): Group[] {
  const sized = (section: Record<"USUAL" | "LARGE", string[]>): string[] => [
    ...section.USUAL,
    ...(full ? section.LARGE : []),
  ];
  const asFair = (problem: Problem): Problem | undefined =>
    problem.sessions.length > objectives.MOST_FOR_MAX_MIN ? undefined : { ...problem, objective: "max-min" };
  return [
    { title: "utility", names: sized(peers), options: { tolerance: peers.TOLERANCE } },
    { title: "least-utilisation", names: sized(objectives), pose: asDemands, options: { shortest: false } },
    { title: "least-utilisation, shortest", names: sized(objectives), pose: asDemands },
    { title: "max-min", names: sized(objectives), pose: asFair },
    { title: "hard shapes", names: full ? SHAPES : [] },
  ];
}

export async function release(context: Context): Promise<Table[]> {
  const solvers = [await createSolver(), await (await importEntry(LAST_RELEASE)).createSolver()];
  const rows: Row[] = [];
  for (const { title, names, pose, options } of groupsOf(context)) {
    for (const name of names) {
      const loaded = loadProblem({ name, networks: context.networks });
      const problem = loaded && pose ? pose(loaded) : loaded;
      if (!problem) continue;
      const solves = solvers.map(
        (solver) => (): void => check(solver.solve(problem, options).status === "optimal", `${name}, ${title}`),
      );
      const [time, timeBefore] = race(context, solves);
      rows.push({ Problem: `${name}, ${title}`, ms: time, "Release's ms": timeBefore, "× release": timeBefore / time });
    }
  }
  const ratios = rows.map((row) => row["× release"] as number);
  const notes = [`Geometric mean ${geometricMean(ratios).toFixed(2)}, least ${Math.min(...ratios).toFixed(2)}.`];
  return [{ title: `Beside ${LAST_RELEASE}`, rows, notes }];
}
