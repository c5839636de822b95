// What a limit on path costs, and priority classes, add to a solve.
import { createSolver } from "fairflow";
import { type Context, check, type Row, race, type Table } from "../harness.js";
import { loadProblem, overloaded } from "../problems.js";
import { withClasses, withCostLimits } from "../rules.js";

export async function rules(context: Context): Promise<Table[]> {
  const solver = await createSolver();
  const rows: Row[] = [];
  for (const name of ["germany50", "allpairs-100"]) {
    const weighted = loadProblem({ name, networks: context.networks });
    if (!weighted) continue;
    const demands = { ...(await overloaded(weighted, 2)), objective: "utility" as const };
    for (const [sessions, problem] of Object.entries({ "twice what fits": demands, "no limits": weighted })) {
      const problems = [problem, withCostLimits(problem, 1.5), withClasses(problem, 3)];
      // Without limits the top class fills hundreds of links, and its routes of least cost take minutes.
      const isSlow = name === "allpairs-100" && problem === weighted;
      const [plain, limited, classed] = race(
        context,
        problems.slice(0, isSlow ? 2 : 3).map((own) => () => check(solver.solve(own).status === "optimal", name)),
      );
      const start = performance.now();
      const slow = isSlow ? solver.solve(problems[2], { timeLimit: 20 * plain }) : undefined;
      const ratio = slow?.status === "time-limit" ? "> 20" : (classed ?? performance.now() - start) / plain;
      rows.push({
        Problem: name,
        Demands: sessions,
        ms: plain,
        "× with maxCost": limited / plain,
        "× with three classes": ratio,
      });
    }
  }
  return [{ title: "A maxCost of 1.5 times each session's least cost, and three classes, under the logarithm", rows }];
}
