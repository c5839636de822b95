// `fairflow network`: a test bed of live nodes, each in its own process, beside the optimum.
import { join } from "node:path";
import { Deployment } from "../../agents/live/deployment.js";
import { readFields } from "../../agents/live/local.js";
import { badOption, fail } from "../../errors.js";
import { CAPACITY, expected, invalid, isCapacity } from "../../problem/checks.js";
import type { Scenario } from "../../problem/types.js";
import type { PreparedProblem } from "../../solver/solver.js";
import { createSolver } from "../../solver.js";
import { counted, show } from "../../text.js";
import { chunksOf, linesOf } from "../input.js";
import { checkTargets, jsonLine, replaceFiles } from "../output.js";
import { type InputFlags, loadProblem } from "../problem.js";
import { EXIT, interruptible, note, tell, warnings } from "../terminal.js";
import { type Bulletin, failureOf, News, readChanges } from "./lines.js";
import { configOf, freePorts, Processes } from "./processes.js";

/** Each process takes some 60 MB. */
const MOST_PROCESSES = 200;

interface NetworkFlags extends InputFlags {
  configs?: string;
  port?: number;
  json?: boolean;
  untilSettled?: boolean;
}

const CHANGE_KEYS = ["link", "session", "cut", "restore", "stop", "start", "capacities", "weights", "maxRates"];

function readIndex(place: string, value: unknown, { length }: Float64Array): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < length) return value;
  expected(place, `an index from 0 to ${length - 1}`, value);
}

/** JSON has no infinity, so `null` stands for no limit. */
const limitOf = (value: unknown): unknown => (value === null ? Infinity : value);

const replaced = (values: Float64Array, index: number, value: unknown): number[] =>
  Array.from(values, (own, i) => (i === index && value !== undefined ? (value as number) : own));

/** The scenario that a line asks for. `first` holds the capacities that `restore` goes back to. */
function scenarioOf(deployment: Deployment, change: Record<string, unknown>, first: Float64Array): Scenario {
  const { capacities, weights, maxRates } = deployment.scenario;
  if ("link" in change) {
    const { link, capacity } = readFields("change", change, ["link", "capacity"]);
    if (!isCapacity(capacity)) expected("capacity", CAPACITY, capacity);
    return { capacities: replaced(capacities, readIndex("link", link, capacities), capacity) };
  }
  if ("session" in change) {
    const { session, weight, maxRate } = readFields("change", change, ["session", "weight", "maxRate"]);
    if (weight === undefined && maxRate === undefined)
      invalid("change", "needs a weight or a maxRate for the session.");
    const f = readIndex("session", session, weights);
    return { weights: replaced(weights, f, weight), maxRates: replaced(maxRates, f, limitOf(maxRate)) };
  }
  for (const key of ["cut", "restore"].filter((name) => name in change)) {
    const ends = readFields("change", change, [key])[key];
    if (!(Array.isArray(ends) && ends.length === 2)) expected(key, "a list of two nodes", ends);
    const [a, b] = ends.map((id) => deployment.numberOf(id));
    const links = [...deployment.linksBetween(a, b), ...deployment.linksBetween(b, a)];
    if (links.length === 0) invalid(key, `no link joins ${show(ends[0])} and ${show(ends[1])}.`);
    for (const l of links) capacities[l] = key === "cut" ? 0 : first[l];
    return { capacities };
  }
  if (Object.keys(readFields("change", change, CHANGE_KEYS)).length === 0)
    invalid("change", `is empty. The keys are ${CHANGE_KEYS.join(", ")}.`);
  return Array.isArray(change.maxRates) ? { ...change, maxRates: change.maxRates.map(limitOf) as number[] } : change;
}

interface Report {
  changes: number;
  running: number;
  settled: boolean;
  /** What the nodes' own prices prove. */
  gap: number;
  /** (optimal utility − utility) / Σ rate U′(rate) */
  shortfall: number;
  rates: number[];
  optimalRates: number[];
}

function reportOn(deployment: Deployment, processes: Processes, prepared: PreparedProblem, changes: number): Report {
  const { states, isSettled } = processes;
  const { utility, bound, gap } = deployment.certify(states, 0);
  const optimum = prepared.solve({ ...deployment.scenario, capacities: deployment.capacitiesOf(states) });
  return {
    changes,
    running: states.filter(Boolean).length,
    settled: isSettled,
    gap,
    shortfall: optimum.utility > utility ? gap * ((optimum.utility - utility) / (bound - utility)) : 0,
    rates: [...deployment.ratesOf(states)],
    optimalRates: [...optimum.rates],
  };
}

function describe({ running, settled, gap, shortfall }: Report, nodes: number): string {
  const distance = `${shortfall.toExponential(1)} from the optimum, with a proved gap of ${gap.toExponential(1)}`;
  return `${running} of ${counted(nodes, "node")}, ${settled ? "settled" : "at work"}: ${distance}\n`;
}

function writeConfigs(deployment: Deployment, folder: string, ports: number[], inputs: string[]): void {
  const files = deployment.ids.map((id, n): [string, string[]] => [
    join(folder, `${n}-${String(id).replace(/\W/g, "_").slice(0, 40)}.json`),
    [`${JSON.stringify(configOf(deployment, n, ports), null, 2)}\n`],
  ]);
  checkTargets(
    files.map(([path]) => path),
    inputs,
  );
  replaceFiles(files);
  note(`wrote ${counted(files.length, "file")}. Start each with fairflow node FILE.`);
}

export async function networkCommand(files: string[], flags: NetworkFlags): Promise<number> {
  const { problem, paths } = await loadProblem(files, flags);
  const deployment = new Deployment(problem);
  const { length: nodes } = deployment.ids;
  const { configs, port } = flags;
  if (configs === undefined && nodes > MOST_PROCESSES)
    fail("too-large", "problem", `has ${nodes} nodes; the limit is ${MOST_PROCESSES} processes. Use simulateNetwork.`);
  if (port !== undefined && !(Number.isInteger(port) && port > 0 && port + nodes <= 2 ** 16))
    badOption("port", `must be a whole number from 1 to ${2 ** 16 - nodes}, but is ${port}.`);
  const ports = port === undefined ? await freePorts(nodes) : deployment.ids.map((_, n) => port + n);
  if (configs !== undefined) {
    writeConfigs(deployment, configs, ports, paths);
    return EXIT.optimal;
  }
  // This command has no end at which to tell them.
  for (const warning of warnings.splice(0)) tell(`warning: ${warning}\n`);

  const prepared = (await createSolver()).prepare(problem);
  const firstCapacities = deployment.scenario.capacities;
  const news = new News();
  const failure = new AbortController();
  const processes = new Processes(
    deployment,
    ports,
    () => news.announce(),
    (error) => failure.abort(error),
  );
  let changes = 0;
  let hasInputEnded = false;

  function apply(line: unknown): void {
    const change = readFields("change", line, [...CHANGE_KEYS, "capacity", "weight", "maxRate"]);
    const action = (["stop", "start"] as const).find((key) => key in change);
    if (action) processes[action](deployment.numberOf(readFields("change", change, [action])[action]));
    else deployment.update(scenarioOf(deployment, change, firstCapacities));
    processes.inform();
    changes++;
    news.announce();
  }

  async function follow(): Promise<void> {
    if (!files.includes("-")) await readChanges(linesOf(chunksOf("-")), apply);
    hasInputEnded = true;
    news.announce();
  }

  function latest(): Bulletin | undefined {
    failure.signal.throwIfAborted();
    if (processes.isStarting) return undefined;
    const report = reportOn(deployment, processes, prepared, changes);
    const text = flags.json ? jsonLine(report) : describe(report, nodes);
    return { text, isLast: flags.untilSettled && hasInputEnded && report.settled };
  }

  return interruptible(async (signal) => {
    try {
      for (let n = 0; n < nodes; n++) processes.start(n);
      await Promise.race([news.publish(latest, signal), failureOf(follow())]);
    } finally {
      await processes.stopAll();
    }
    return signal.aborted ? EXIT.interrupted : EXIT.optimal;
  });
}
