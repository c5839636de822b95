import { setTimeout as sleep } from "node:timers/promises";
import type { Request } from "../batch/tasks.js";
import { startThreads, workerCount } from "../batch/threads.js";
import type { FairflowError } from "../errors.js";
import { badOption } from "../errors.js";
import { show } from "../text.js";
import { connect, decode, encode, QUEUE_NAME, readRedisUrl } from "./connection.js";

export interface WorkerOptions {
  /** `redis://…` or `rediss://…`. There is no default. */
  redis: string;
  /** Threads. Default: one for each core. */
  workers?: number;
  /** Hears of trouble with Redis. The worker goes on trying. */
  onError?: (error: FairflowError) => void;
}

export interface QueueWorker {
  /** Finishes the jobs in hand, takes no more, and lets the process exit. */
  close(): Promise<void>;
}

/** Milliseconds after which the jobs of a worker that has died go to another. */
const LOCK = 5000;

/** Serves batches from the queue. Solves run on threads, so the job's lock is renewed however long they take. */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  const { redis: url, workers, onError, ...unknown } = options ?? {};
  for (const key in unknown) badOption("options", `unknown key ${show(key)}. The keys are redis, workers, onError.`);
  const concurrency = workerCount(workers);
  const { bullmq, redis, unavailable } = await connect(readRedisUrl(url));
  const threads = await startThreads(concurrency);
  const worker = new bullmq.Worker<string, string>(
    QUEUE_NAME,
    async (job) => encode(await threads.run(decode<Request>(job.data))),
    {
      connection: redis,
      concurrency,
      lockDuration: LOCK,
      stalledInterval: LOCK / 2,
      maxStalledCount: 2,
    },
  );
  worker.on("error", (error) => onError?.(unavailable(error)));
  await worker.waitUntilReady();
  return {
    async close() {
      // Without Redis there is nowhere to hand results in.
      if (redis.status === "ready") await worker.close();
      else await Promise.race([worker.close(true), sleep(1000, undefined, { ref: false })]);
      await threads.close();
      redis.disconnect();
    },
  };
}
