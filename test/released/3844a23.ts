// A program written against release 3844a23. It must compile and pass unchanged, so add to it in a new file.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as main from "fairflow";
import * as agents from "fairflow/agents";
import * as batch from "fairflow/batch";
import * as formats from "fairflow/formats";
import * as kernel from "fairflow/kernel";
import * as queue from "fairflow/queue";

export type Types = [
  [main.Backend, main.BackendOptions, main.ErrorCode, main.Link, main.LinkResult, main.Method, main.NetworkNode],
  [main.NodeId, main.PathResult, main.PreparedProblem, main.Problem, main.Progress, main.Scenario, main.Session],
  [main.SessionResult, main.Solution, main.SolutionJSON, main.SolveOptions, main.Solver, main.Status, main.Utility],
  [formats.Format, formats.InputFile, formats.ReadOptions, formats.ReadResult, formats.Split, formats.TableName],
  [batch.BatchError, batch.BatchOptions, batch.BatchResult, batch.Failure, batch.FailureOptions],
  [queue.QueueOptions, queue.QueueWorker, queue.WorkerOptions, kernel.FlatNetwork, kernel.Kernels],
  [agents.AgentOptions, agents.AgentReport, agents.AgentSetup, agents.AgentsResult, agents.Channel, agents.Connect],
  [agents.Message, agents.NetworkOptions, agents.RunOptions, agents.Traffic],
];

function has(object: object, names: string): void {
  for (const name of names.split(" ")) assert.notEqual((object as Record<string, unknown>)[name], undefined, name);
}

const near = (value: number, expected: number): void => assert.ok(Math.abs(value - expected) < 0.2, `${value}`);

const problem: main.Problem = {
  nodes: [{ id: "a", label: "A", transit: false, x: 0, y: 1 }],
  links: [
    { id: 1, label: "ab", from: "a", to: "b", capacity: 12 },
    { from: "b", to: "c", capacity: 20 },
  ],
  sessions: [
    { id: "s", label: "first", source: "a", destination: "c", weight: 2, alpha: 1, maxRate: 11 },
    { source: "a", destination: "b" },
    { source: "c", destination: "a" },
  ],
};

// fairflow
const progress: main.Progress[] = [];
const limits = { tolerance: 1e-3, maxIterations: 1e6, timeLimit: 1e5 };
const signal = new AbortController().signal;
const solution = await main.solve(problem, { ...limits, signal, sparse: true, onIteration: (p) => progress.push(p) });
has(progress[0], "iteration gap utility bound elapsed");
has(solution, "status method iterations utility bound gap rates loads prices sessions links nodes");
has(solution.toJSON(), "status method iterations utility bound gap sessions links nodes");
has(solution.sessions[0], "id label source destination rate paths");
has(solution.sessions[2], "unreachable");
has(solution.sessions[0].paths[0], "links rate");
has(solution.links[0], "id label from to capacity load price");
near(solution.utility, 2 * Math.log(8) + Math.log(4));

const module = await WebAssembly.compile(readFileSync(new URL(import.meta.resolve("fairflow/fairflow.wasm"))));
const [wasm, ts] = [await main.createSolver({ backend: "wasm", module }), await main.createSolver({ backend: "ts" })];
assert.deepEqual([wasm.backend, ts.backend], ["wasm", "ts"]);
near((await wasm.solveAsync(problem, { method: "path-newton", warmStart: solution.toJSON() })).rates[0], 8);
const scenario = { capacities: [6, 20], weights: [1, 1, 1], maxRates: [2, Infinity, 1] };
near(wasm.prepare(problem).solve(scenario, { warmStart: solution }).rates[1], 4);
const paper = { method: "distributed-newton", tolerance: 1e-3 } as const;
has(ts.solve(problem, { ...paper, dual: "splitting", splittingAlpha: 0.6, momentum: 0.5 }), "sweeps");
near(ts.solve(problem, { ...paper, dual: "direct" }).rates[0], 8);
assert.equal(ts.solve(problem, { method: "subgradient", stepSize: 2 }).status, "optimal");
const utility: main.Utility = { value: Math.log, derivative: (s) => 1 / s, secondDerivative: (s) => -1 / s ** 2 };
near(wasm.solve({ ...problem, sessions: [{ source: "a", destination: "c", utility, paths: [[0, 1]] }] }).rates[0], 12);
const error = await main.solve(problem, { tolerance: 2 }).catch((thrown) => thrown);
assert.ok(error instanceof main.FairflowError);
assert.deepEqual(
  [error.code, error.place, error.message],
  ["invalid-option", "tolerance", `tolerance: ${error.reason}`],
);

// fairflow/formats
const links = "from;to;capacity\na;b;2,5\nb;c;";
const reading = { format: "csv", demands: "both", defaultCapacity: 7, undirected: true, decimal: "," } as const;
const read = formats.readNetwork([{ name: "links", content: links }], {
  ...reading,
  demands: undefined,
  allPairs: true,
});
has(read, "problem format notes");
assert.deepEqual(
  [read.problem.links.map(({ capacity }) => capacity), read.problem.sessions.length],
  [[2.5, 2.5, 7, 7], 6],
);
const files = [
  { name: "links", content: links },
  { name: "demands", content: "from,to,demand\na,c,3" },
];
has(formats.readNetwork(files, reading).problem.sessions[0], "source destination weight maxRate");
has(formats.splitRatios(solution)[0], "node destination link next rate share");
const HEADINGS: Record<formats.TableName, string> = {
  sessions: "session,id,label,source,destination,rate,paths,unreachable,source_label,destination_label",
  links: "link,id,label,from,to,capacity,load,utilisation,price,from_label,to_label",
  paths: "session,source,destination,rate,share,links,nodes,source_label,destination_label",
  splits: "node,destination,link,next,rate,share,node_label,destination_label,next_label",
};
for (const [table, headings] of Object.entries(HEADINGS))
  assert.equal(formats.writeCsv(solution, table as formats.TableName).split("\n")[0], headings);

// fairflow/batch and fairflow/queue
const results: batch.BatchResult[] = [];
const threads = { ...limits, workers: 1, backend: "wasm", signal } as const;
for await (const result of batch.solveBatch([problem, {} as main.Problem], threads)) results.push(result);
has(results[0], "status rates sessions");
has(results[1], "index error");
const counts: number[] = [];
const { base, failures } = await batch.solveFailures(problem, {
  ...threads,
  onProgress: (...done) => counts.push(...done),
});
has(base, "status utility sessions");
const FAILURE = "links from to cutOff utilityLost status utility bound gap";
has(failures[0], FAILURE);
assert.deepEqual(counts.slice(-2), [2, 2]);
assert.throws(() => queue.solveOnQueue([], { redis: "no URL", ...limits }), { place: "redis" });
await assert.rejects(queue.startWorker({ redis: "no URL", workers: 1, onError() {} }), { place: "redis" });

// fairflow/agents
const tuning = { tolerance: 1e-2, maxIterations: 500, splittingAlpha: 0.6, momentum: 0.5 };
const connect = agents.inProcessNetwork({ maxDelay: 2, seed: 3, tap: () => true });
has(
  await agents.solveWithAgents(problem, { ...tuning, connect, timeout: 1e4, signal }),
  "solution rounds messages bytes",
);
const setups = agents.planAgents(problem, tuning);
has(setups[0], "id number nodes sessions transit neighbours links sources sinks options");
const channels = agents.wireAgents(setups, connect);
const reports = await Promise.all(
  setups.map((setup, i) => agents.runAgent(setup, channels[i], { timeout: 1e4, signal })),
);
has(reports[0], "id status iterations sweeps links potential rates rounds messages bytes");
has(reports[0].links[0], "link price flows");
assert.equal(agents.collectReports(problem, reports, tuning).solution.status, "optimal");

// fairflow/kernel
const flat = { nodes: 3, tail: [0, 1], head: [1, 2], capacity: [4, 4], source: [0], destination: [2] };
const kernels = await kernel.createKernels(flat, { backend: "wasm", module });
has(kernels, "backend width flow flowStep potential gain rate rateStep sourcePull sourceInverse");
kernels.invertLinks();
kernels.applyLinkInverses();
kernels.split(0.55);
kernels.sweep(5, 0.5);
kernels.solveDual();
kernels.direction();
assert.ok(kernels.decrement() > 0 && Number.isFinite(kernels.barrierGain(0.5)));
kernels.advance(1);
near(kernels.rate[0], 8 / 3);

// The command
const folder = mkdtempSync(join(tmpdir(), "fairflow-"));
const cli = fileURLToPath(new URL("dist/cli.js", import.meta.resolve("fairflow/package.json")));
function fairflow(line: string, status = 0): string {
  const run = spawnSync(process.execPath, [cli, ...line.split(" ")], { cwd: folder, encoding: "utf8" });
  assert.equal(run.status, status, `${line}: ${run.stderr}`);
  return run.stdout;
}
try {
  writeFileSync(join(folder, "p.json"), JSON.stringify(problem));
  writeFileSync(join(folder, "l.csv"), links);
  writeFileSync(join(folder, "d.csv"), "from,to,demand\na,c,3");
  const READING = "l.csv d.csv --format csv --demands both --default-capacity 10G --undirected --decimal , --alpha 2";
  const LIMITS = "--tolerance 1e-2 --backend wasm --max-iterations 900000 --time-limit 60";
  has(JSON.parse(fairflow(`convert ${READING}`)), "links sessions");
  assert.equal(JSON.parse(fairflow("convert p.json --all-pairs")).sessions.length, 6);
  writeFileSync(join(folder, "s.json"), fairflow(`solve ${READING} ${LIMITS} --json --csv-dir out`));
  assert.deepEqual(readdirSync(join(folder, "out")), ["links.csv", "paths.csv", "sessions.csv", "splits.csv"]);
  assert.ok(fairflow("solve p.json --warm-start s.json --csv links").startsWith(HEADINGS.links));
  for (const method of [
    "path-newton --sparse",
    "distributed-newton --dual splitting --splitting-alpha 0.6 --momentum 0.5",
    "subgradient --step-size 2",
  ]) {
    has(JSON.parse(fairflow(`solve p.json ${LIMITS} --method ${method} --json`)), "status utility sessions links");
    has(JSON.parse(fairflow(`batch p.json ${LIMITS} --method ${method} --workers 1`)), "status utility");
    const ranking = JSON.parse(fairflow(`failures p.json ${LIMITS} --method ${method} --workers 1 --json`));
    has(ranking.base, "status utility bound gap");
    has(ranking.failures[0], FAILURE);
  }
  has(JSON.parse(fairflow(`failures ${READING} --json`)), "base failures");
  has(JSON.parse(fairflow("batch d.csv", 2).split("\n")[0]), "line error");
  fairflow("solve p.json --max-iterations 0", 3);
  assert.match(fairflow("worker --help") + fairflow("batch --help"), /--redis.*--workers.*--redis/s);
  assert.match(fairflow("--version"), /^\d+\.\d+\.\d+/);
} finally {
  rmSync(folder, { recursive: true });
}
