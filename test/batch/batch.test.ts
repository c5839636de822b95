import { EventEmitter, once } from "node:events";
import { describe, expect, it, onTestFinished } from "vitest";
import { asColumns } from "../../bench/columns.js";
import { generate } from "../../bench/families.js";
import { randomProblem } from "../../bench/random-problem.js";
import { solveBatch } from "../../src/batch/index.js";
import { runInOrder } from "../../src/batch/pipeline.js";
import { createSolver, FairflowError } from "../../src/index.js";
import { nextTurn } from "../../src/kernel/slices.js";
import { seeds } from "../support/audit.js";

const solver = await createSolver();
const small = generate("wireless-10");

async function collect(results, each = () => {}) {
  const all = [];
  for await (const result of results) await each(all.push(result));
  return all;
}

function watchThreads() {
  const threads = [];
  const listener = (thread) => threads.push(thread);
  process.on("worker", listener);
  onTestFinished(() => process.off("worker", listener));
  return threads;
}

const texts = (solutions) => solutions.map((solution) => JSON.stringify(solution));

describe("solveBatch", () => {
  it("gives a plain loop's bits, in order", async () => {
    const problems = seeds(600).map((seed) => (seed % 100 === 0 ? generate("mesh-100", seed) : randomProblem(seed)));
    const options = { tolerance: 1e-7 };
    expect(texts(await collect(solveBatch(problems, { workers: 2, ...options })))).toEqual(
      texts(problems.map((problem) => solver.solve(problem, options))),
    );
  });

  it("gives the same bits for columns as for lists", async () => {
    const problems = seeds(50).map((seed) => randomProblem(seed));
    expect(texts(await collect(solveBatch(problems.map(asColumns), { workers: 2 })))).toEqual(
      texts(problems.map((problem) => solver.solve(problem))),
    );
  });

  it("puts an error in the place of each bad problem, wherever it is found", async () => {
    const withSession = (more) => ({ ...small, sessions: [{ ...small.sessions[0], ...more }] });
    const utility = { value: Math.log, derivative: (s) => 1 / s, secondDerivative: (s) => -1 / s ** 2 };
    const problems = [small, null, withSession({ paths: [] }), withSession({ utility }), small];
    const results = await collect(solveBatch(problems, { method: "distributed-newton", backend: "ts" }));
    expect(results.map((result) => ("error" in result ? [result.index, result.error.place] : result.status))).toEqual([
      "optimal",
      [1, "problem"],
      [2, "sessions[0].paths"],
      [3, "sessions[0].utility"],
      "optimal",
    ]);
    expect(results[2].error).toBeInstanceOf(FairflowError);
  });

  it("takes a source that waits for each result and reuses its object", async () => {
    const problem = { links: [{ from: 1, to: 2, capacity: 0 }], sessions: [{ source: 1, destination: 2 }] };
    const reader = new EventEmitter();
    async function* source() {
      for (let k = 1; k <= 5; k++) {
        problem.links[0].capacity = k;
        const answered = once(reader, "result");
        yield problem;
        await answered;
      }
    }
    const results = await collect(solveBatch(source()), () => reader.emit("result"));
    expect(results.map(({ rates }) => rates[0])).toEqual([1, 2, 3, 4, 5].map((k) => expect.closeTo(k, 9)));
  });

  it("reads an endless source only a little ahead of a slow reader, and lets go of both", async () => {
    const threads = watchThreads();
    let [read, closed] = [0, false];
    function* endless() {
      try {
        for (; ; read++) yield small;
      } finally {
        closed = true;
      }
    }
    let taken = 0;
    for await (const _ of solveBatch(endless(), { workers: 2 })) {
      if (++taken < 3000) continue;
      // The source is read in microtasks, so one turn of the loop lets it run as far ahead as it ever would.
      await nextTurn();
      break;
    }
    expect(read - taken).toBeLessThanOrEqual(10 * 256);
    expect([closed, threads.map((thread) => thread.threadId)]).toEqual([true, [-1, -1]]);
  });

  it("yields all that a failing source gave, then its error", async () => {
    function* failing() {
      yield* Array(30).fill(small);
      throw new Error("disk full");
    }
    let count = 0;
    await expect(collect(solveBatch(failing()), () => count++)).rejects.toThrow("disk full");
    expect(count).toBe(30);
  });

  it("loses nothing when threads die", async () => {
    const threads = watchThreads();
    const problems = seeds(2000).map((seed) => generate("wireless-10", seed));
    const results = await collect(
      solveBatch(problems, { workers: 2 }),
      (count) => (count === 50 || count === 1200) && threads.at(-1).terminate(),
    );
    expect(threads.length).toBeGreaterThan(2);
    expect(results.map(({ utility }) => utility)).toEqual(problems.map((problem) => solver.solve(problem).utility));
  });

  it("fails, and does not hang, when every thread dies as it starts", async () => {
    const kill = (thread) => thread.terminate();
    process.on("worker", kill);
    onTestFinished(() => process.off("worker", kill));
    await expect(collect(solveBatch([small, small], { workers: 2 }))).rejects.toMatchObject({
      code: "worker-failed",
      place: "threads",
    });
  });

  it("blames only the item that kills every worker it meets", async () => {
    const stage = {
      weigh: () => 1,
      run: async (items) =>
        items.includes(70)
          ? Promise.reject(new Error("out of memory"))
          : { results: items.map((item) => ({ item })), milliseconds: 0 },
    };
    const chunks = await collect(
      runInOrder(seeds(200), stage, async () => ({ window: 4, chunkTime: 20, close: async () => {} })),
    );
    const fault = { fault: ["worker-failed", "worker", expect.stringContaining("out of memory")] };
    expect(chunks.flat().map(([, result]) => result)).toEqual(
      seeds(200).map((item) => (item === 70 ? fault : { item })),
    );
  });

  it("stops in the middle of an endless solve when aborted", async () => {
    const controller = new AbortController();
    const options = {
      workers: 1,
      method: "subgradient",
      tolerance: 1e-12,
      maxIterations: Infinity,
      signal: controller.signal,
    };
    const reader = new EventEmitter();
    async function* source() {
      const isThreadReady = once(reader, "result");
      yield { links: [], sessions: [] };
      await isThreadReady;
      yield generate("mesh-100");
      setImmediate(() => controller.abort());
    }
    await expect(collect(solveBatch(source(), options), () => reader.emit("result"))).rejects.toMatchObject({
      name: "AbortError",
    });
  });

  it("refuses bad options before it starts", () => {
    expect(() => solveBatch([], { workers: 0 })).toThrow(/^workers: /);
    expect(() => solveBatch([], { onIteration() {} })).toThrow("applies to one solve");
  });
});
