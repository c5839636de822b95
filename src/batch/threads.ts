import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { badOption } from "../errors.js";
import { embeddedModule } from "../kernel/kernel.js";
import { show } from "../text.js";
import type { Executor } from "./tasks.js";

const MAX_WORKERS = 256;

export function workerCount(workers: number = Math.min(MAX_WORKERS, availableParallelism())): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS) return workers;
  badOption("workers", `must be a whole number from 1 to ${MAX_WORKERS}, but is ${show(workers)}.`);
}

/** A pool of threads that share one compiled kernel. It replaces a thread that dies, and holds no process open. */
export async function startThreads(workers: number): Promise<Executor> {
  const pool = new Piscina({
    filename: createRequire(import.meta.url).resolve("#batch-worker"),
    workerData: { module: await embeddedModule() },
    minThreads: workers,
    maxThreads: workers,
    // A second chunk waits in each thread, so none idles while the main thread is busy.
    concurrentTasksPerWorker: 2,
    // Flags such as --input-type are for the main script, and would stop a thread from starting.
    execArgv: [],
  });
  // A thread that dies with tasks fails those tasks. One that dies idle has lost nothing.
  pool.on("error", () => {});
  return {
    window: 4 * workers,
    chunkTime: 20,
    run: (request) =>
      pool.run(request, "buffer" in request.input ? { transferList: [request.input.buffer] as never } : {}),
    close: () => pool.destroy(),
  };
}
