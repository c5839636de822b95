// Live nodes: the rounds that they take to get over a change, a long soak, and the channel under jitter and loss.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createSolver, type Problem } from "fairflow";
import { simulateNetwork, solveWithAgents } from "fairflow/agents";
import { FAMILIES, generate } from "../families.js";
import { type Context, check, geometricMean, type Row, type Table } from "../harness.js";
import { recover, stagesOf } from "../live/changes.js";
import { soak } from "../live/soak.js";
import { type Wire, wires } from "../live/wires.js";
import { loadProblem } from "../problems.js";

const LEVELS = [1e-2, 1e-3];
const NETWORKS = ["wireless-30", "abilene", "polska", "geant", "janos-us", "germany50", "allpairs-30", "mesh-100"];
/** Their capacities span decades. */
const SPREAD_NETWORKS = ["spread-40", "Rediris"];
/** Their demands would all fit, so they serve as weights. */
const WEIGHTED = ["polska", "geant"];

function problemOf({ networks }: Context, name: string, seed: number): Problem | undefined {
  if (name in FAMILIES) return generate(name, seed);
  return loadProblem({ name, networks, demands: WEIGHTED.includes(name) ? "weight" : "cap" });
}

/** Each change has so many `rounds` before the next. A row gives the worst over the seeds. */
async function recovery(context: Context, title: string, names: string[], rounds: number): Promise<Table> {
  const solver = await createSolver();
  const seeds = context.full ? [1, 2, 3] : [1];
  const all: number[][] = [];
  const rows: Row[] = [];
  for (const name of names) {
    const byStage = new Map<string, number[][]>();
    for (const seed of seeds) {
      const problem = problemOf(context, name, seed);
      if (!problem) continue;
      const stages = stagesOf(solver, problem, seed);
      const network = await simulateNetwork(stages[0].problem);
      for (const stage of stages) {
        const recovered = recover(network, stage, rounds, LEVELS);
        byStage.set(stage.name, [...(byStage.get(stage.name) ?? []), recovered]);
        if (stage !== stages[0]) all.push(recovered);
      }
    }
    const worst = (runs: number[][]): string =>
      LEVELS.map((_, i) => Math.max(...runs.map((run) => run[i]))).join(" / ");
    if (byStage.size > 0)
      rows.push({ Network: name, ...Object.fromEntries([...byStage].map(([stage, runs]) => [stage, worst(runs)])) });
  }
  const notes = LEVELS.map((level, i) => {
    const counts = all.map((recovered) => recovered[i]);
    return `To ${level}, over ${counts.length} changes: geometric mean ${geometricMean(counts).toFixed(0)}, most ${Math.max(...counts)}.`;
  });
  return { title, rows, notes };
}

async function soaking({ full }: Context): Promise<Table> {
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const changes = full ? 10_000 : 1000;
  const heap: number[] = [];
  const { network, shortfall } = await soak(1, changes, (done) => {
    if (done % (changes / 10) > 0) return;
    collect();
    heap.push(process.memoryUsage().heapUsed / 1e6);
  });
  check(network.settled && shortfall < 1e-3, "the end of the soak");
  const row = {
    Changes: changes,
    Rounds: network.rounds,
    "Last shortfall": shortfall.toExponential(1),
    "Heap after a tenth, MB": heap[0],
    "Most heap, MB": Math.max(...heap),
  };
  return { title: "A soak, with deaths, partitions and 5% loss", rows: [row] };
}

async function channels(): Promise<Table> {
  const problem = generate("wireless-5");
  const kinds: Record<string, Wire> = {
    Clean: { latency: 25 },
    "5 ms of jitter": { latency: 25, jitter: 5 },
    "50 kbit/s": { latency: 25, bitRate: 50e3 },
    "50 kbit/s, 1% loss": { latency: 25, bitRate: 50e3, loss: 0.01 },
  };
  const rows: Row[] = [];
  for (const [name, wire] of Object.entries(kinds)) {
    const { connect, sent } = wires(wire);
    const began = performance.now();
    const { solution, messages } = await solveWithAgents(problem, { connect });
    check(solution.status === "optimal", `agents over the channel "${name}"`);
    rows.push({
      Channel: name,
      "Messages needed": messages,
      Sent: sent(),
      Seconds: (performance.now() - began) / 1000,
    });
  }
  return { title: "Agents on five nodes, with a latency of 25 ms", rows };
}

export async function live(context: Context): Promise<Table[]> {
  return [
    await recovery(context, "Rounds until delivery stays within 1e-2 / 1e-3 of the optimum", NETWORKS, 1000),
    await recovery(context, "The same, where capacities span decades", SPREAD_NETWORKS, 10_000),
    await soaking(context),
    await channels(),
  ];
}
