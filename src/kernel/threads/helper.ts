// A helper thread. The build bundles this file into a string, so that a thread starts from no file of the package.
import * as at from "./board.js";

export interface Briefing extends at.Board {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** From 1. The solve's own thread is 0. */
  thread: number;
  threads: number;
}

type Kernel = (...args: number[]) => void;

/** Tells the solve's thread, which may be waiting and so cannot hear an event. */
export function reportDeath({ words }: at.Board): void {
  Atomics.store(words, at.HAS_FAILED, 1);
  Atomics.notify(words, at.FINISHED);
}

function doTask({ words, rows }: at.Board, kernel: Kernel, task: number): void {
  const [from, to, count, ...rest] = rows.subarray(at.ROW * task, at.ROW * (task + 1));
  const args = rest.slice(0, count);
  const slice = words[at.SLICE_ITEMS];
  for (let first = from; first < to && !Atomics.load(words, at.IS_DROPPED); first += slice) {
    kernel(...args, first, Math.min(to, first + slice));
    Atomics.add(words, at.BEATS, 1);
  }
  Atomics.add(words, at.FINISHED, 1);
  Atomics.notify(words, at.FINISHED);
}

/** Does tasks until the thread is ended. */
export function serve(briefing: Briefing, sayReady: () => void): void {
  const { module, memory, words, thread, threads } = briefing;
  try {
    // No pass that is shared calls the caller's utilities.
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, host: { userUtility: () => Number.NaN } });
    const kernels = Object.values(exports) as Kernel[];
    sayReady();
    for (let pass = 0, pages = 0; ; ) {
      at.waitWhile(words, at.PASS, pass);
      pass = Atomics.load(words, at.PASS);
      Atomics.store(words, at.SEEN + thread, pass);
      Atomics.notify(words, at.SEEN + thread);
      // Each thread begins at a place of its own, so a shard mostly stays in one core's cache.
      const tasks = words[at.TASKS];
      for (let i = 0, start = Math.floor((thread * tasks) / threads); i < tasks; i++) {
        const task = (start + i) % tasks;
        if (!at.claim(words, task)) continue;
        // This brings the thread's own idea of the memory's size up to date.
        if (pages !== words[at.PAGES]) pages = memory.grow(0);
        doTask(briefing, kernels[words[at.KERNEL]], task);
      }
    }
  } finally {
    reportDeath(briefing);
  }
}
