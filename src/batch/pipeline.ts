// Items in, results out in the same order, with a bounded number of chunks under way.
import { EventEmitter, once } from "node:events";
import { FairflowError } from "../errors.js";
import { messageOf } from "../text.js";
import type { Executor, Fault } from "./messages.js";

export interface Stage<Item, Result> {
  /** About the item's bytes. Chunks are filled by it. */
  weigh(item: Item): number;
  run(items: Item[], executor: Executor): Promise<{ results: (Result | Fault)[]; milliseconds: number }>;
}

/** Caps on a chunk, which bound the memory under way. */
const MAX_CHUNK_WEIGHT = 1 << 20;
const MAX_CHUNK_ITEMS = 256;
/** A chunk is at most this many times the last, because one quick chunk proves little. */
const CHUNK_GROWTH = 4;
/** Milliseconds that a part-filled chunk waits for a slow source. */
const LINGER = 5;

class Pipeline<Item, Result> {
  private readonly underWay: Promise<[Item, Result | Fault][]>[] = [];
  private filling: Item[] = [];
  private weight = 0;
  /** The first chunks hold one item each. Their times then set the size. */
  private chunkWeight = 0;
  private linger: NodeJS.Timeout | undefined;
  private ended: { error?: unknown } | undefined;
  private stopped = false;
  private lastRetry: Promise<unknown> = Promise.resolve();
  /** The feeder waits for `room`, and the reader for what is `sent`. */
  private readonly events = new EventEmitter();

  constructor(
    private readonly stage: Stage<Item, Result>,
    private readonly executor: Executor,
  ) {}

  async feed(source: Iterable<Item> | AsyncIterable<Item>): Promise<void> {
    try {
      for await (const item of source) {
        if (this.stopped) break;
        this.filling.push(item);
        this.weight += this.stage.weigh(item);
        if (this.weight >= this.chunkWeight || this.filling.length >= MAX_CHUNK_ITEMS) this.send();
        else this.linger ??= setTimeout(() => this.send(), LINGER);
        while (this.underWay.length >= this.executor.window && !this.stopped) await once(this.events, "room");
        if (this.stopped) break;
      }
      this.ended = {};
    } catch (error) {
      this.ended = { error };
    }
    this.send();
  }

  /** The next chunk, or nothing at the end. If the source failed, its error follows all that it gave. */
  async next(): Promise<[Item, Result | Fault][] | undefined> {
    while (this.underWay.length === 0) {
      if (this.ended && "error" in this.ended) throw this.ended.error;
      if (this.ended) return undefined;
      await once(this.events, "sent");
    }
    const chunk = await this.underWay[0];
    this.underWay.shift();
    this.events.emit("room");
    return chunk;
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.linger);
    this.events.emit("room");
  }

  private send(): void {
    const { filling: items, weight } = this;
    clearTimeout(this.linger);
    [this.filling, this.weight, this.linger] = [[], 0, undefined];
    if (items.length > 0 && !this.stopped) {
      const chunk = this.runChunk(items, weight).then((results) =>
        results.map((result, i): [Item, Result | Fault] => [items[i], result]),
      );
      // The reader meets a failure when the chunk's turn comes.
      chunk.catch(() => {});
      this.underWay.push(chunk);
    }
    this.events.emit("sent");
  }

  private async runChunk(items: Item[], weight: number): Promise<(Result | Fault)[]> {
    try {
      const { results, milliseconds } = await this.stage.run(items, this.executor);
      const fitting = (weight * this.executor.chunkTime) / (milliseconds + 0.01);
      this.chunkWeight = Math.min(MAX_CHUNK_WEIGHT, CHUNK_GROWTH * Math.max(weight, this.chunkWeight), fitting);
      return results;
    } catch (error) {
      this.rethrowIfFinal(error);
      // The worker died. Its items go again one at a time, so that one which kills workers takes no other with it.
      const retried = this.lastRetry.then(async () => {
        const results: (Result | Fault)[] = [];
        for (const item of items) results.push(await this.retry(item));
        return results;
      });
      this.lastRetry = retried.catch(() => {});
      return retried;
    }
  }

  private async retry(item: Item, triesLeft = 2): Promise<Result | Fault> {
    try {
      return (await this.stage.run([item], this.executor)).results[0];
    } catch (error) {
      this.rethrowIfFinal(error);
      if (triesLeft > 1) return this.retry(item, triesLeft - 1);
      return { fault: ["worker-failed", "worker", `died three times on this problem (${messageOf(error)}).`] };
    }
  }

  private rethrowIfFinal(error: unknown): void {
    if (this.stopped || error instanceof FairflowError) throw error;
  }
}

/** Yields each item with its result, a chunk at a time. The executor is closed when it ends, however it ends. */
export async function* runInOrder<Item, Result>(
  source: Iterable<Item> | AsyncIterable<Item>,
  stage: Stage<Item, Result>,
  start: () => Promise<Executor>,
  signal?: AbortSignal,
): AsyncGenerator<[Item, Result | Fault][], void, void> {
  signal?.throwIfAborted();
  const executor = await start();
  const pipeline = new Pipeline(stage, executor);
  let closing: Promise<void> | undefined;
  let interrupt = (_: unknown): void => {};
  const close = (): Promise<void> => {
    pipeline.stop();
    closing ??= executor.close();
    return closing;
  };
  const onAbort = (): void => {
    interrupt(signal?.reason);
    close().catch(() => {});
  };
  signal?.addEventListener("abort", onAbort);
  try {
    void pipeline.feed(source);
    for (;;) {
      signal?.throwIfAborted();
      const chunk = await new Promise<[Item, Result | Fault][] | undefined>((resolve, reject) => {
        interrupt = reject;
        pipeline.next().then(resolve, reject);
      });
      if (!chunk) return;
      yield chunk;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    await close();
  }
}
