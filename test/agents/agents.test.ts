import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { loadProblem } from "../../bench/problems.js";
import { randomProblem } from "../../bench/random-problem.js";
import {
  collectReports,
  inProcessNetwork,
  planAgents,
  runAgent,
  solveWithAgents,
  wireAgents,
} from "../../src/agents/index.js";
import { loadKernel } from "../../src/kernel/kernel.js";
import { runToEnd } from "../../src/kernel/slices.js";
import { createScheme, distributedNewton } from "../../src/methods/paper/distributed-newton.js";
import { readProblem } from "../../src/problem/read.js";
import { readOptions } from "../../src/solver/options.js";
import { runMethod } from "../../src/solver/run.js";
import { audit, errorOf, expectOptimal, seeds } from "../support/audit.js";
import { expectClose } from "../support/dense.js";
import { networks, root, scratchFolder } from "../support/environment.js";

const folder = scratchFolder();
const small = generate("wireless-10");
const shared = generate({ nodes: 8, neighbours: 2, sessions: "all pairs", capacities: [0.5, 5], weights: [0.3, 3] });

/** The wasm kernel's unknowns after some Newton steps. */
async function kernelState(problem, options) {
  let state;
  const task = {
    model: readProblem(problem).model,
    settings: readOptions(
      { scheme: "primal-dual", ...options, method: "distributed-newton", dual: "splitting" },
      "wasm",
    ),
    began: 0,
  };
  const recorded = (site) => {
    const scheme = createScheme(site);
    const step = scheme.step.bind(scheme);
    scheme.step = function* () {
      const ending = yield* step();
      const { flow, rate, width, commodities } = site.arc;
      state = { flow: flow.slice(), rate: rate.slice(), potential: scheme.nodePrices.slice(), width, commodities };
      return ending;
    };
    return scheme;
  };
  const engines = { "distributed-newton": { run: (job) => distributedNewton(job, recorded) } };
  runToEnd(runMethod(await loadKernel(), { ...task, engines }));
  return state;
}

describe("agents", () => {
  const awkward = generate("wireless-10", 3);
  awkward.nodes = [{ id: "n4", transit: false }];
  awkward.links.splice(5, 1, { ...awkward.links[0], capacity: 3 });
  Object.assign(awkward.sessions[0], { maxRate: 2 });
  Object.assign(awkward.sessions[1], { alpha: 2, weight: 5 });

  const spread = generate({ nodes: 10, neighbours: 3, sessions: 5, capacities: [1, 1e5], weights: [1, 2] });
  const problems = [
    ["wireless-10", small],
    ["wireless-30", generate("wireless-30")],
    ["shared destinations", shared],
    ["spread capacities", spread],
    ["limits, alphas, and one-way, parallel and closed parts", awkward],
  ];

  it.each([
    ...problems.flatMap(([name, problem]) => ["primal-dual", "barrier"].map((scheme) => [name, { scheme }, problem])),
    ["plain splitting", { scheme: "barrier", momentum: 0, splittingAlpha: 0.8 }, small],
  ])("match the kernel's iterates to 1e-9: %s, %j", async (_, scheme, problem) => {
    for (const maxIterations of [1, 2, 8]) {
      const options = { ...scheme, maxIterations, tolerance: 1e-9 };
      const setups = JSON.parse(JSON.stringify(planAgents(problem, options)));
      const channels = wireAgents(setups, inProcessNetwork());
      const reports = await Promise.all(setups.map((setup, i) => runAgent(setup, channels[i])));
      const { flow, potential, rate, width, commodities } = await kernelState(problem, options);
      const row = (array, index) => Array.from(array.subarray(index * width, index * width + commodities));
      const links = reports.flatMap((report) => report.links);
      expectClose(
        links.flatMap(({ flows }) => flows),
        links.flatMap(({ link }) => row(flow, link)),
        1e-9,
      );
      expectClose(
        reports.flatMap((report) => report.potential),
        setups.flatMap(({ number }) => row(potential, number)),
        1e-9,
      );
      expectClose(
        reports.flatMap(({ rates }) => rates),
        setups.flatMap(({ sources }) => sources.map(({ session }) => rate[session])),
        1e-9,
      );
    }
  });

  it.each([...seeds(5).map((seed) => ["wireless-10", seed]), ["wireless-30", 0], ["wireless-30", 1]])(
    "reach a certified 1e-2 on %s, seed %i",
    async (family, seed) => {
      const problem = generate(family, seed);
      for (const scheme of ["primal-dual", "barrier"])
        expectOptimal(problem, (await solveWithAgents(problem, { scheme })).solution, 1e-2, scheme);
    },
  );

  it.each(problems)("reach 1e-6: %s", async (_, problem) => {
    expectOptimal(problem, (await solveWithAgents(problem, { tolerance: 1e-6 })).solution, 1e-6);
  });

  it.skipIf(!networks)("take at most 4,300 rounds on germany50, and reach 1e-6 on geant", async () => {
    const germany = loadProblem({ name: "germany50", networks, demands: "cap" });
    const { solution, rounds } = await solveWithAgents(germany);
    expectOptimal(germany, solution, 1e-2);
    expect(rounds).toBeLessThanOrEqual(4300);
    const geant = loadProblem({ name: "geant", networks, demands: "cap" });
    expectOptimal(geant, (await solveWithAgents(geant, { tolerance: 1e-6 })).solution, 1e-6);
  });

  it("keep the barrier for a call that tunes it", () => {
    expect([{}, { momentum: 0.5 }].map((options) => planAgents(small, options)[0].options.scheme)).toEqual([
      "primal-dual",
      "barrier",
    ]);
  });

  it("keep their proof where a large session could take a small one's flow", async () => {
    const problem = randomProblem(3264);
    expectOptimal(problem, (await solveWithAgents(problem)).solution, 1e-2);
  });

  it("refuse a set-up or a report of another version", async () => {
    const setups = planAgents(small);
    const channels = wireAgents(setups, inProcessNetwork());
    const { version, commodities, ...older } = setups[0];
    const message = /^setup: this set-up is from another version of fairflow/;
    await expect(runAgent(older, channels[0])).rejects.toThrow(message);
    await expect(runAgent({ ...setups[0], version: version + 1 }, channels[0])).rejects.toThrow(message);
    const reports = await Promise.all(setups.map((setup, i) => runAgent(setup, channels[i])));
    delete reports[2].version;
    expect(errorOf(() => collectReports(small, reports)).message).toMatch(/^reports\[2\]: this report is from another/);
  });

  it("reach 1e-2 with many sessions to each destination", async () => {
    expectOptimal(shared, (await solveWithAgents(shared)).solution, 1e-2);
  });

  it("agree to stop at a time limit, with a proven point", async () => {
    for (const timeLimit of [0, 300]) {
      const large = generate("mesh-100");
      const { solution } = await solveWithAgents(large, { timeLimit, tolerance: 1e-9 });
      expect([solution.status, audit(large, solution).faults]).toEqual(["time-limit", []]);
    }
  });

  it("solve networks in several parts, with unreachable sessions or none", async () => {
    for (const seed of seeds(40)) {
      const problem = randomProblem(seed, {
        capacityDecades: 1,
        weightDecades: 1,
        alphas: [0, 1, 1],
        limited: 0,
        sessionCount: seed % 5,
      });
      const scheme = seed % 2 ? "primal-dual" : "barrier";
      expectOptimal(problem, (await solveWithAgents(problem, { scheme })).solution, 1e-2, `seed ${seed}`);
    }
  });

  it("send plain JSON, only between neighbours, and count it", async () => {
    const neighbours = new Set(small.links.map(({ from, to }) => `${from} ${to}`));
    const used = new Set();
    const seen = { rounds: 0, messages: 0, bytes: 0 };
    let plain = true;
    const tap = (from, to, message) => {
      used.add(`${from} ${to}`);
      if (!message.values) return;
      plain &&= message.values.every(Number.isFinite);
      Object.assign(seen, {
        rounds: Math.max(seen.rounds, message.round),
        messages: seen.messages + 1,
        bytes: seen.bytes + 8 + 8 * message.values.length,
      });
    };
    const { solution, ...traffic } = await solveWithAgents(small, { connect: inProcessNetwork({ tap }) });
    expect([used, plain, traffic]).toEqual([neighbours, true, seen]);
    expect(neighbours.size).toBeLessThan(10 * 9);
    expect(traffic.rounds).toBeGreaterThan(solution.sweeps);
  });

  it("each know only their own links and sessions", () => {
    for (const { id, links, sources } of planAgents(small)) {
      expect(links).toHaveLength(small.links.filter(({ from, to }) => from === id || to === id).length);
      expect(sources).toHaveLength(small.sessions.filter(({ source }) => source === id).length);
    }
  });

  it("give the same result across real threads", async () => {
    const path = join(folder, "problem.json");
    writeFileSync(path, JSON.stringify(small));
    const { stdout } = await promisify(execFile)(process.execPath, [
      join(root, "examples/agents-on-threads.mjs"),
      path,
    ]);
    const { solution, ...traffic } = await solveWithAgents(small);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "optimal",
      gap: solution.gap,
      utility: solution.utility,
      ...traffic,
    });
  });
});
