// What batch and series share: many solves, printed in order as they come.
import type { Executor, Fault } from "../batch/messages.js";
import { runInOrder, type Stage } from "../batch/pipeline.js";
import type { Status } from "../kernel/budget.js";
import { counted } from "../text.js";
import { print } from "./output.js";
import { EXIT, interruptible, note, ProgressLine } from "./terminal.js";

export interface Stream<Item, Result> {
  noun: string;
  items: AsyncIterable<Item>;
  stage: Stage<Item, Result>;
  start(): Promise<Executor>;
  statusOf(result: Result | Fault): Status | "error";
  textOf(chunk: [Item, Result | Fault][], before: number): Iterable<string | Uint8Array>;
  /** The share of the input that has been read. */
  fraction(): number | undefined;
}

/** Returns the exit status. If the reader leaves, the work stops, and the status is that of the results so far. */
export function printInOrder<Item, Result>(stream: Stream<Item, Result>): Promise<number> {
  const { noun, items, stage, start } = stream;
  return interruptible(async (signal) => {
    const progress = new ProgressLine(!process.stdout.isTTY);
    const counts: Record<string, number> = { optimal: 0, infeasible: 0, error: 0 };
    let done = 0;
    try {
      for await (const chunk of runInOrder(items, stage, start, signal)) {
        for (const [, result] of chunk) counts[stream.statusOf(result)]++;
        const isRead = await print(stream.textOf(chunk, done), signal);
        done += chunk.length;
        if (!isRead) break;
        progress.update(counted(done, "result"), stream.fraction());
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      progress.clear();
    }
    const { optimal, infeasible, error: bad } = counts;
    const short = done - optimal - infeasible - bad;
    if (signal.aborted) note(`interrupted after ${counted(done, "result")}.`);
    if (bad > 0)
      note(`${bad} of ${done.toLocaleString("en-US")} ${noun} could not be solved. Each has an "error" in its place.`);
    if (infeasible > 0) note(`the demands do not fit in ${counted(infeasible, "solve")}.`);
    if (short > 0) note(`${counted(short, "solve")} stopped short of the tolerance.`);
    if (signal.aborted) return EXIT.interrupted;
    return bad > 0 ? EXIT.badInput : short > 0 ? EXIT.stoppedShort : infeasible > 0 ? EXIT.infeasible : EXIT.optimal;
  });
}
