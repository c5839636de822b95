// A real Redis on loopback, and real worker processes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { generate } from "../../bench/families.js";
import { createSolver } from "../../src/index.js";
import { solveOnQueue, startWorker } from "../../src/queue/index.js";
import { seeds } from "../support/audit.js";
import { fairflow, jsonLines, optionalProgram, parseLines, startFairflow } from "../support/environment.js";

const redisServer = optionalProgram("redis-server");
const solver = await createSolver();
const PASSWORD = "hunter2secret";
const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

/** A server of our own that accepts connections and says nothing. */
async function listen() {
  const server = createServer((socket) => socket.on("error", () => {}).resume());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, port: server.address().port };
}

async function freePort() {
  const { server, port } = await listen();
  await once(server.close(), "close");
  return port;
}

async function startRedis() {
  const port = await freePort();
  const child = spawn(redisServer, [
    "--port",
    `${port}`,
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
  ]);
  onTestFinished(() => child.kill("SIGKILL"));
  let log = "";
  child.stdout.on("data", (text) => {
    log += text;
  });
  await vi.waitUntil(() => log.includes("Ready to accept"), 10_000);
  return { port, url: urlOf(port), child };
}

async function startWorkerProcess(url) {
  const worker = startFairflow(["worker", "--redis", url, "--workers", "1"]);
  onTestFinished(() => worker.child.kill("SIGKILL"));
  await vi.waitUntil(() => worker.stderr.includes("ready"), 20_000);
  return worker;
}

describe.skipIf(!redisServer)("with Redis", () => {
  it("gives every problem one right result when one of two workers is killed holding a job", async () => {
    const { url } = await startRedis();
    const redis = new Redis(url);
    onTestFinished(() => redis.disconnect());
    const [victim, survivor] = await Promise.all([startWorkerProcess(url), startWorkerProcess(url)]);
    const problems = seeds(100).map((seed) => generate("allpairs-30", seed));
    const batch = startFairflow(["batch", "-", "--redis", url]);
    batch.child.stdin.end(jsonLines(problems));
    await vi.waitUntil(() => batch.stdout !== "", { timeout: 30_000, interval: 5 });
    await vi.waitUntil(async () => (await redis.llen("bull:fairflow-1:active")) === 2, {
      timeout: 10_000,
      interval: 1,
    });
    victim.child.kill("SIGKILL");

    expect(await batch.exit).toBe(0);
    expect(parseLines(batch.stdout).map(({ utility }) => utility)).toEqual(
      problems.map((problem) => solver.solve(problem).utility),
    );
    survivor.child.kill("SIGINT");
    expect(await survivor.exit).toBe(0);
    expect(survivor.stderr + batch.stderr).not.toContain(PASSWORD);
  });

  it("runs the same batch through the API", async () => {
    const { url: redis } = await startRedis();
    const worker = await startWorker({ redis, workers: 1 });
    const problems = [...seeds(50).map((seed) => generate("wireless-10", seed)), { links: [] }];
    const results = [];
    for await (const result of solveOnQueue(problems, { redis })) results.push(result);
    await worker.close();
    expect(results.pop()).toMatchObject({ index: 50, error: { place: "sessions" } });
    expect(JSON.stringify(results)).toBe(JSON.stringify(problems.slice(0, 50).map((problem) => solver.solve(problem))));
  });

  it("says that the password is wrong, without printing it", async () => {
    const { port } = await startRedis();
    const { status, stderr } = fairflow(["worker", "--redis", urlOf(port, "not-the-secret")]);
    expect([status, stderr.includes("WRONGPASS"), stderr.includes("not-the-secret")]).toEqual([2, true, false]);
  });

  it("ends with an error when Redis dies in mid-batch", async () => {
    const { url, child } = await startRedis();
    const batch = startFairflow(["batch", "-", "--redis", url]);
    batch.child.stdin.end(jsonLines([generate("wireless-5")]));
    await vi.waitUntil(() => batch.stderr.includes("no result yet"), 20_000);
    child.kill("SIGKILL");
    expect(await batch.exit).toBe(2);
    expect(batch.stderr).toMatch(/error: Redis at 127\.0\.0\.1:\d+: the connection has been lost/);
  });
});

describe("without Redis", () => {
  it.each([["batch", "-"], ["worker"]])(
    "%s names the address that refuses, and not the password",
    async (...command) => {
      const port = await freePort();
      const { status, stderr } = fairflow([...command, "--redis", urlOf(port)]);
      expect([status, stderr]).toEqual([
        2,
        expect.stringContaining(`error: Redis at 127.0.0.1:${port}: connect ECONNREFUSED`),
      ]);
      expect(stderr).not.toContain(PASSWORD);
    },
  );

  it("gives up on a server that never answers", async () => {
    const { server, port } = await listen();
    onTestFinished(() => server.close());
    await expect(startWorker({ redis: urlOf(port) })).rejects.toThrow("no answer in 4 s");
  });

  it.each([
    ["batch", urlOf(1)],
    ["solve", "x", `--redis=${urlOf(1)}`],
    ["worker", "--redis", `redis:/:${PASSWORD}@`],
  ])("hides a password typed in the wrong place or form: %s", (...args) => {
    const { status, stderr } = fairflow(args);
    expect([status, stderr.includes(PASSWORD)]).toEqual([2, false]);
  });

  it("has no default address", () => {
    expect(() => solveOnQueue([], {})).toThrow(/^redis: .*There is no default/);
  });
});
