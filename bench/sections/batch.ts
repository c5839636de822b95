// Threads against a plain loop, and memory over long runs.
import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, closeSync, createReadStream, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { generate } from "../families.js";
import { type Context, check, inChild, type Row, type Table } from "../harness.js";
import { batchProblems } from "../problems.js";
import { raceProcesses } from "../turns.js";

const [cli, script] = ["../../dist/cli.js", "../batch-child.ts"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

/** The seconds of a plain loop and of two workers. */
async function throughApi(count: number): Promise<number[]> {
  const outputs: Promise<Buffer[]>[] = [];
  const start = async (workers: number): Promise<ChildProcess> => {
    const child = spawn(process.execPath, [...process.execArgv, script, `${count}`, `${workers}`], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    await once(child.stdout, "readable");
    outputs.push(child.stdout.toArray());
    return child;
  };
  const seconds = await raceProcesses(
    [0, 2].map((workers) => ({ start: () => start(workers), threads: workers || 1 })),
  );
  const [alone, together] = await Promise.all(outputs);
  check(alone.join("") === together.join(""), "the threads' bits differ from the loop's");
  return seconds;
}

/** The seconds of the whole command, from file to file, with one worker and with two. */
async function throughCommand(count: number): Promise<number[]> {
  const folder = mkdtempSync(join(tmpdir(), "fairflow-"));
  const input = join(folder, "problems");
  const outputOf = (workers: number): string => join(folder, `solutions-${workers}`);
  const start = (workers: number): ChildProcess => {
    const out = openSync(outputOf(workers), "w");
    const child = spawn(process.execPath, [cli, "batch", input, "--workers", `${workers}`], {
      stdio: ["ignore", out, "inherit"],
    });
    closeSync(out);
    return child;
  };
  const digestOf = async (workers: number): Promise<string> =>
    (await createReadStream(outputOf(workers)).pipe(createHash("sha256").setEncoding("hex")).toArray()).join();
  try {
    const lines = batchProblems().map((problem) => `${JSON.stringify(problem)}\n`);
    // Unless it is flushed now, its way to the disk takes a core from the race.
    for (let done = 0; done < count; done += lines.length) appendFileSync(input, lines.join(""), { flush: true });
    const seconds = await raceProcesses([1, 2].map((threads) => ({ start: () => start(threads), threads })));
    check((await digestOf(1)) === (await digestOf(2)), "two workers' output differs from one's");
    return seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function throughput({ full }: Context): Promise<Table> {
  const count = full ? 100_000 : 40_000;
  const row = (name: string, [one, two]: number[]): Row => ({
    Through: name,
    "One thread, a second": count / one,
    "Two workers, a second": count / two,
    Ratio: one / two,
  });
  return {
    title: `${count.toLocaleString("en-US")} × wireless-30, with the start-up; same bits`,
    rows: [
      row("solveBatch, against a plain loop", await throughApi(count)),
      row("fairflow batch, from file to file", await throughCommand(count)),
    ],
  };
}

/** The command's memory after each tenth of its output, which is read more slowly than it can be written. Linux only. */
async function slowReader(lines: number): Promise<number[]> {
  const line = `${JSON.stringify(generate("wireless-10"))}\n`;
  const child = spawn(process.execPath, [cli, "batch", "-"], { stdio: ["pipe", "pipe", "inherit"] });
  // A few spare lines keep it alive for the last sample.
  Readable.from(Array.from({ length: 1.05 * lines }, () => line)).pipe(child.stdin);
  const samples: number[] = [];
  let seen = 0;
  for await (const chunk of child.stdout as AsyncIterable<Buffer>) {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) {
      if (++seen % (lines / 10) !== 0) continue;
      samples.push(
        (1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1])) / 1e6,
      );
    }
    await sleep(chunk.length / 15_000);
  }
  check(seen === 1.05 * lines, "the batch lost lines");
  return samples;
}

export async function batch(context: Context): Promise<Table[]> {
  const tables = [await throughput(context)];
  if (!context.full) return tables;
  const row = (name: string, samples: number[] = []): Row => ({
    Run: name,
    "MB at 10%": samples[0],
    "MB at 50%": samples[4],
    "MB at 100%": samples[9],
  });
  const rows = [row("1,000,000 solves on one solver", await inChild("soak", { solves: 1e6 }))];
  if (process.platform === "linux") rows.push(row("100,000 lines to a slow reader", await slowReader(1e5)));
  return [...tables, { title: "Memory over a long run", rows }];
}
