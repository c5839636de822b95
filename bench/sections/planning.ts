// Capacity planning on one worker, beside HiGHS on the whole linear program.
import { type Plan, planCapacity } from "fairflow/batch";
import { type Context, check, geometricMean, median, type Row, type Table } from "../harness.js";
import { fastest } from "../highs.js";
import { cheapestPlan } from "../highs-plan.js";
import { describeBuilds } from "../native.js";
import { loadProblem, overloaded } from "../problems.js";

const USUAL = ["abilene", "polska", "nobel-us", "geant", "janos-us"];
const LARGE = ["cost266", "germany50", "ta2"];
/** Milliseconds of runs for each network. The first third warms up. */
const RUNS_TIME = 3000;

export async function planning({ full, networks }: Context): Promise<Table[]> {
  const rows: Row[] = [];
  for (const name of networks ? [...USUAL, ...(full ? LARGE : [])] : ["wireless-10", "wireless-30"]) {
    const weighted = loadProblem({ name, networks });
    if (!weighted) continue;
    const problem = await overloaded(weighted);
    const times: number[] = [];
    let plan: Plan;
    do {
      const began = performance.now();
      plan = await planCapacity(problem, { workers: 1 });
      times.push(performance.now() - began);
    } while (times.reduce((sum, time) => sum + time) < RUNS_TIME);
    const time = median(times.slice(Math.floor(times.length / 3)));
    const peer = fastest((tuning) => cheapestPlan(problem, tuning), full ? 60 : 20);
    const optimum = peer?.value ?? plan.value;
    check(
      plan.status === "optimal" && plan.bound <= optimum * (1 + 1e-7) && plan.value <= 1.001 * optimum,
      `${name}'s plan`,
    );
    rows.push({
      Network: name,
      Failures: plan.failures,
      "fairflow ms": time,
      "HiGHS ms": peer?.milliseconds ?? "no answer",
      "× HiGHS": peer && peer.milliseconds / time,
    });
  }
  const ratios = rows.map((row) => row["× HiGHS"]).filter((ratio) => typeof ratio === "number");
  const summary = `geometric mean ${geometricMean(ratios).toFixed(1)}, least ${Math.min(...ratios).toFixed(1)}`;
  const notes = [`On the ${ratios.length} that HiGHS solved: ${summary}.`, describeBuilds("highspy")];
  return [{ title: "A plan for every link failure, from a utilisation of 1.3, to a gap of 1e-3", rows, notes }];
}
