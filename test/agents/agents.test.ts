import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/families.js";
import { inProcessNetwork, planAgents, runAgent, solveWithAgents, wireAgents } from "../../src/agents/index.js";
import { loadKernel } from "../../src/kernel/kernel.js";
import { runToEnd } from "../../src/kernel/slices.js";
import { distributedNewton } from "../../src/methods/paper/distributed-newton.js";
import { ArcEngine } from "../../src/methods/paper/engine.js";
import { readProblem } from "../../src/problem/read.js";
import { readOptions } from "../../src/solver/options.js";
import { runMethod } from "../../src/solver/run.js";
import { audit, expectOptimal, seeds } from "../support/audit.js";
import { expectClose } from "../support/dense.js";
import { root, scratchFolder } from "../support/environment.js";
import { randomProblem } from "../support/random-problem.js";

const folder = scratchFolder();
const small = generate("wireless-10");
const shared = generate({ nodes: 8, neighbours: 2, sessions: "all pairs", capacities: [0.5, 5], weights: [0.3, 3] });

/** The wasm kernel's unknowns after some Newton steps. */
async function kernelState(problem, options) {
  let engine;
  const task = {
    model: readProblem(problem).model,
    settings: readOptions({ ...options, method: "distributed-newton" }, "wasm"),
    began: 0,
  };
  const method = (job) => {
    engine = new ArcEngine(job);
    return distributedNewton(job, engine);
  };
  runToEnd(runMethod(await loadKernel(), task, method));
  return engine.arc;
}

describe("agents", () => {
  const awkward = generate("wireless-10", 3);
  awkward.nodes = [{ id: "n4", transit: false }];
  awkward.links.splice(5, 1, { ...awkward.links[0], capacity: 3 });
  Object.assign(awkward.sessions[0], { maxRate: 2 });
  Object.assign(awkward.sessions[1], { alpha: 2, weight: 5 });

  it.each([
    ["wireless-10", small, {}],
    ["wireless-30", generate("wireless-30"), {}],
    ["shared destinations", shared, {}],
    [
      "spread capacities",
      generate({ nodes: 10, neighbours: 3, sessions: 5, capacities: [1, 1e5], weights: [1, 2] }),
      {},
    ],
    ["the paper's scheme", small, { momentum: 0, splittingAlpha: 0.8 }],
    ["limits, alphas, and one-way, parallel and closed parts", awkward, {}],
  ])("match the kernel's iterates to 1e-9: %s", async (_, problem, scheme) => {
    for (const maxIterations of [1, 2, 8]) {
      const options = { ...scheme, maxIterations };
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
      expectOptimal(problem, (await solveWithAgents(problem)).solution, 1e-2);
    },
  );

  it("reach 1e-2 with many sessions to each destination", async () => {
    expectOptimal(shared, (await solveWithAgents(shared)).solution, 1e-2);
  });

  it("agree to stop at a time limit, with a proven point", async () => {
    for (const timeLimit of [0, 300]) {
      const { solution } = await solveWithAgents(shared, { timeLimit, tolerance: 1e-9 });
      expect([solution.status, audit(shared, solution).faults]).toEqual(["time-limit", []]);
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
      expectOptimal(problem, (await solveWithAgents(problem)).solution, 1e-2, `seed ${seed}`);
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

  it("give the same bits under delay and reordering", async () => {
    const expected = JSON.stringify(await solveWithAgents(small));
    for (const seed of [1, 2]) {
      const connect = inProcessNetwork({ maxDelay: 40, seed });
      let overtaken = 0;
      const watched = (a, b) =>
        connect(a, b).map((end) => {
          let last = -1;
          end.addEventListener("message", ({ data: { sequence = last } }) => {
            overtaken += Number(sequence < last);
            last = sequence;
          });
          return end;
        });
      expect(JSON.stringify(await solveWithAgents(small, { connect: watched }))).toBe(expected);
      expect(overtaken).toBeGreaterThan(0);
    }
  });

  it.each([
    ["falls silent", (sequence) => !(sequence < 100)],
    ["loses one message", (sequence) => sequence === 100],
  ])("all name the node that %s", async (_, isLost) => {
    const setups = planAgents(small);
    const channels = wireAgents(
      setups,
      inProcessNetwork({ tap: (from, _to, { sequence }) => !(from === "n7" && isLost(sequence)) }),
    );
    const ends = await Promise.allSettled(setups.map((setup, i) => runAgent(setup, channels[i], { timeout: 200 })));
    expect(new Set(ends.map(({ reason }) => `${reason.code} ${reason.place}`))).toEqual(
      new Set(['neighbour-silent node "n7"']),
    );
  });

  it("stop when aborted", async () => {
    const controller = new AbortController();
    const connect = inProcessNetwork({
      tap: (_from, _to, { sequence }) => (sequence === 20 ? controller.abort() : undefined),
    });
    await expect(solveWithAgents(generate("mesh-100"), { connect, signal: controller.signal })).rejects.toMatchObject({
      name: "AbortError",
    });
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
