// The submitting side: an executor whose requests are BullMQ jobs.
import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "bullmq";
import type { Executor, Reply, Request, TaskName } from "../batch/tasks.js";
import { connect, decode, encode, QUEUE_NAME } from "./connection.js";

/** Milliseconds without an answer from Redis, after which the batch fails. */
const OUTAGE = 10_000;
/** Milliseconds between direct looks at a job, in case its event was trimmed from the stream. */
const RECHECK = 5000;
/** Seconds that Redis keeps a result which no submitter took. */
const KEEP = { age: 3600 };

export async function openQueue(url: URL): Promise<Executor> {
  const { bullmq, redis, unavailable } = await connect(url);
  const queue = new bullmq.Queue(QUEUE_NAME, { connection: redis, streams: { events: { maxLen: 500 } } });
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection: redis });
  // Connection errors end in the watchdog's verdict.
  for (const emitter of [queue, events] as NodeJS.EventEmitter[]) emitter.on("error", () => {}).setMaxListeners(0);

  const jobs = new Set<Job>();
  const waiting = new Set<(error: unknown) => void>();
  let ended: unknown;
  const end = (error: unknown): void => {
    ended ??= error;
    for (const reject of waiting) reject(ended);
  };
  let silence = 0;
  const watchdog = setInterval(() => {
    silence += 1000;
    if (silence > OUTAGE) end(unavailable(`the connection has been lost for ${OUTAGE / 1000} s`));
    redis.ping().then(
      () => {
        silence = 0;
      },
      () => {},
    );
  }, 1000).unref();

  const listeners = new Map<string | undefined, () => void>();
  for (const name of ["completed", "failed"] as const)
    events.on(name, ({ jobId }: { jobId: string }) => listeners.get(jobId)?.());

  /** `Job.waitUntilFinished` would do, but a lost connection inside it is a rejection that no caller can handle. */
  async function finished({ id }: Job): Promise<string> {
    let timer: NodeJS.Timeout | undefined;
    try {
      while (!ended) {
        const news = new Promise<void>((resolve) => {
          listeners.set(id, resolve);
          timer = setTimeout(resolve, RECHECK).unref();
        });
        const job = await queue.getJob(id as string);
        if (!job) throw new Error("its job vanished from Redis");
        if (job.returnvalue) return job.returnvalue;
        if (job.finishedOn) throw new Error(job.failedReason);
        await news;
        clearTimeout(timer);
      }
      throw ended;
    } finally {
      clearTimeout(timer);
      listeners.delete(id);
    }
  }

  async function submit<Name extends TaskName>(request: Request<Name>): Promise<Reply<Name>> {
    const job = await queue
      .add(request.name, encode(request), { removeOnComplete: KEEP, removeOnFail: KEEP })
      .catch((error) => {
        throw unavailable(error);
      });
    jobs.add(job);
    try {
      return decode(await finished(job));
    } finally {
      jobs.delete(job);
      job.remove().catch(() => {});
    }
  }

  return {
    window: 64,
    chunkTime: 100,
    run: (request) =>
      new Promise((resolve, reject) => {
        if (ended) return reject(ended);
        waiting.add(reject);
        submit(request)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    async close() {
      clearInterval(watchdog);
      // Withdraws the jobs that no worker has begun, if Redis is there to hear it.
      const withdrawn = redis.ping().then(() => Promise.allSettled([...jobs].map((job) => job.remove())));
      end(unavailable("the batch has ended"));
      await Promise.race([withdrawn.catch(() => {}), sleep(1000, undefined, { ref: false })]);
      await Promise.race([Promise.allSettled([queue.close(), events.close()]), sleep(1000, undefined, { ref: false })]);
      redis.disconnect();
    },
  };
}
