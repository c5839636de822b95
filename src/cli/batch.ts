// fairflow batch and worker.
import { once } from "node:events";
import { readSharedOptions } from "../batch/options.js";
import { runInOrder, type Stage } from "../batch/pipeline.js";
import { type Fault, isFault, type TaskOutput } from "../batch/tasks.js";
import { startThreads, workerCount } from "../batch/threads.js";
import { MAX_BYTES } from "../formats/source.js";
import { readRedisUrl } from "../queue/connection.js";
import { openQueue } from "../queue/submit.js";
import { startWorker } from "../queue/worker.js";
import { counted, printable } from "../text.js";
import { type SolvingFlags, solvingOptions } from "./flags.js";
import { type Line, openStream, readLines, sizeOf } from "./input.js";
import { EXIT, interruptSignal, note, ProgressLine, write } from "./terminal.js";

const TOO_LONG: Fault = { fault: ["too-large", "line", `is longer than the limit of ${MAX_BYTES / 2 ** 20} MiB.`] };

export async function batchCommand(
  path: string,
  flags: SolvingFlags & { workers?: number; redis?: string },
): Promise<number> {
  const terms = readSharedOptions(solvingOptions(flags));
  const url = flags.redis === undefined ? undefined : readRedisUrl(flags.redis);
  const threads = workerCount(flags.workers);
  const size = sizeOf(path);
  const stage: Stage<Line, Exclude<TaskOutput<"lines">[number], Fault>> = {
    weigh: ({ text = "" }) => 256 + text.length,
    async run(lines, executor) {
      const { output, milliseconds } = await executor.run({
        name: "lines",
        ...terms,
        input: lines.map(({ text = "" }) => text),
      });
      return { results: output.map((result, i) => (lines[i].text === undefined ? TOO_LONG : result)), milliseconds };
    },
  };

  const signal = interruptSignal();
  const progress = new ProgressLine(!process.stdout.isTTY);
  const hint =
    url &&
    setTimeout(() => note("no result yet. If no worker is running, start one with: fairflow worker --redis URL"), 5000);
  const stream = openStream(path);
  // The reader reports a failure of the stream when it gets there.
  stream.on("error", () => {});
  let [done, bad, short] = [0, 0, 0];
  try {
    for await (const chunk of runInOrder(
      readLines(path, stream),
      stage,
      () => (url ? openQueue(url) : startThreads(threads)),
      signal,
    )) {
      clearTimeout(hint);
      const lines = chunk.map(([{ number }, result]) => {
        if (!isFault(result)) {
          if (result.status !== "optimal") short++;
          return result.json;
        }
        bad++;
        return printable(JSON.stringify({ line: number, error: `${result.fault[1]}: ${result.fault[2]}` }));
      });
      await write(`${lines.join("\n")}\n`);
      done += chunk.length;
      progress.update(counted(done, "problem"), size && chunk[chunk.length - 1][0].bytes / size);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    clearTimeout(hint);
    progress.clear();
    stream.destroy();
  }
  if (signal.aborted) note(`interrupted after ${counted(done, "result")}.`);
  if (bad > 0) note(`${bad} of ${counted(done, "line")} could not be solved. Each has an "error" in its place.`);
  if (short > 0) note(`${counted(short, "solve")} stopped short of the tolerance.`);
  if (signal.aborted) return EXIT.interrupted;
  return bad > 0 ? EXIT.badInput : short > 0 ? EXIT.stoppedShort : EXIT.optimal;
}

export async function workerCommand({ redis, workers }: { redis: string; workers?: number }): Promise<number> {
  const signal = interruptSignal();
  let lastWarning = -Infinity;
  const onError = ({ message }: Error): void => {
    if (performance.now() - lastWarning < 30_000) return;
    lastWarning = performance.now();
    note(`${message} Trying again.`);
  };
  const worker = await startWorker({ redis, workers, onError });
  note(`ready for batches from Redis at ${readRedisUrl(redis).host}. Ctrl-C stops.`);
  if (!signal.aborted) await once(signal, "abort");
  await worker.close();
  return EXIT.optimal;
}
