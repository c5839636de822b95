// Threads against a plain loop, and memory over long runs.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import {
  appendFileSync,
  closeSync,
  createReadStream,
  fsyncSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { createSolver, type Solution } from "fairflow";
import { solveBatch } from "fairflow/batch";
import { generate } from "../families.js";
import { type Context, check, inChild, median, type Row, type Table, timed } from "../harness.js";

/** A run goes many times through this many problems. A thread takes most of a second to start and warm up. */
const DISTINCT = 2000;
const countOf = (full: boolean): number => (full ? 100_000 : 40_000);
const nameOf = (full: boolean): string => `${countOf(full).toLocaleString("en-US")} × wireless-30`;

type Take = (solution: Solution) => void;

async function throughput({ full }: Context): Promise<Table> {
  const distinct = Array.from({ length: DISTINCT }, (_, seed) => generate("wireless-30", seed));
  const problems = Array.from({ length: countOf(full) }, (_, i) => distinct[i % DISTINCT]);
  const solver = await createSolver();
  const loop = async (take: Take): Promise<void> => {
    for (const problem of problems) take(solver.solve(problem));
  };
  const threads = async (take: Take): Promise<void> => {
    for await (const result of solveBatch(problems, { workers: 2 })) {
      if ("error" in result) throw result.error;
      take(result);
    }
  };
  const seconds: number[][] = [[], []];
  const digests = new Set<string>();
  for (let round = 0; round < (full ? 3 : 1); round++) {
    for (const [i, contestant] of [loop, threads].entries()) {
      const figures = new Float64Array(8 * problems.length);
      let at = 0;
      const began = performance.now();
      await contestant(({ status, utility, bound, rates }) => {
        check(status === "optimal", "a batch solve");
        figures[at] = utility;
        figures[at + 1] = bound;
        figures.set(rates, at + 2);
        at += 8;
      });
      seconds[i].push((performance.now() - began) / 1000);
      digests.add(createHash("sha256").update(figures).digest("hex"));
    }
  }
  check(digests.size === 1, "the threads' bits differ from the loop's");
  const [alone, together] = seconds.map((times) => problems.length / median(times));
  const row = {
    Problems: nameOf(full),
    "Loop, a second": alone,
    "Two workers, a second": together,
    Ratio: together / alone,
  };
  return { title: "Batch throughput, with the pool's start-up; same bits", rows: [row] };
}

const cli = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** The whole command, from file to file. */
async function commandLine({ full }: Context): Promise<Table> {
  const folder = mkdtempSync(join(tmpdir(), "fairflow-"));
  const [input, output] = ["problems", "solutions"].map((name) => join(folder, name));
  const seconds: number[][] = [[], []];
  const digests = new Set<string>();
  try {
    const lines = Array.from({ length: DISTINCT }, (_, seed) => `${JSON.stringify(generate("wireless-30", seed))}\n`);
    // Files are flushed before the next run, which would otherwise share a core with their way to the disk.
    for (let done = 0; done < countOf(full); done += DISTINCT) appendFileSync(input, lines.join(""), { flush: true });
    for (let round = 0; round < (full ? 3 : 1); round++) {
      for (const workers of [1, 2]) {
        const out = openSync(output, "w");
        const [time] = timed(() =>
          execFileSync(process.execPath, [cli, "batch", input, "--workers", `${workers}`], {
            stdio: ["ignore", out, "inherit"],
          }),
        );
        fsyncSync(out);
        closeSync(out);
        seconds[workers - 1].push(time / 1000);
        digests.add((await createReadStream(output).pipe(createHash("sha256").setEncoding("hex")).toArray()).join());
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  check(digests.size === 1, "two workers' output differs from one's");
  const [one, two] = seconds.map((times) => countOf(full) / median(times));
  const row = {
    Problems: nameOf(full),
    "One worker, a second": one,
    "Two workers, a second": two,
    Ratio: two / one,
  };
  return { title: "fairflow batch, with the process's start-up; same bytes", rows: [row] };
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
  const tables = [await throughput(context), await commandLine(context)];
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
