import { readSharedOptions, type SharedOptions } from "../batch/options.js";
import { type BatchResult, type Problems, solveProblems } from "../batch/problems.js";
import type { Objective } from "../problem/types.js";
import { readRedisUrl } from "./connection.js";
import { openQueue } from "./submit.js";

export { type QueueWorker, startWorker, type WorkerOptions } from "./worker.js";

export interface QueueOptions extends SharedOptions {
  /** `redis://…` or `rediss://…`. There is no default. */
  redis: string;
  /** Hears if Redis is set to evict keys, which can lose jobs. Default: `console.warn`. */
  onWarning?: (warning: string) => void;
}

/** `solveBatch`, on the workers that listen to a Redis server. It waits for them if there are none yet. */
export function solveOnQueue<O extends Objective = Objective>(
  problems: Problems<O>,
  options: QueueOptions,
): AsyncGenerator<BatchResult<O>, void, void> {
  const { redis, onWarning, ...shared } = options ?? {};
  const url = readRedisUrl(redis);
  return solveProblems(problems, readSharedOptions(shared), () => openQueue(url, onWarning), options.signal);
}
