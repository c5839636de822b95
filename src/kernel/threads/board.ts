// The shared words through which a solve's thread hands passes to its helpers.
import { MOST_SHARDS } from "../shards.js";

/** Counts the passes. Helpers wait for it to change. */
export const PASS = 0;
/** The kernel's place among the module's exports. */
export const KERNEL = 1;
export const TASKS = 2;
/** The items that a helper does between two looks at `IS_DROPPED`. */
export const SLICE_ITEMS = 3;
/** The size of the memory. */
export const PAGES = 4;
/** Not 0 once the tasks under way are no longer wanted. */
export const IS_DROPPED = 5;
/** The tasks that helpers have finished in this pass. The solve's thread waits for it to change. */
export const FINISHED = 6;
/** Counts the helpers' slices, as a sign of life. */
export const BEATS = 7;
/** Not 0 once a helper has died. */
export const HAS_FAILED = 8;
/** For each task, 1 while no thread has claimed it. */
export const IS_OPEN = 16;
/** For each helper, the last pass that it has seen. */
export const SEEN = IS_OPEN + MOST_SHARDS;
const WORDS = SEEN + MOST_SHARDS;

/** Each task has a row of so many numbers: `from`, `to`, the count of its arguments, and those. */
export const ROW = 12;

/** A thread looks at a word so many times before it sleeps, since waking takes longer than most waits. */
const SPINS = 20_000;

export interface Board {
  words: Int32Array;
  rows: Float64Array;
}

export const createBoard = (): Board => ({
  words: new Int32Array(new SharedArrayBuffer(4 * WORDS)),
  rows: new Float64Array(new SharedArrayBuffer(8 * ROW * MOST_SHARDS)),
});

/** Waits while a word has that value, for so many milliseconds at most. */
export function waitWhile(words: Int32Array, word: number, value: number, milliseconds = Infinity): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(words, word) !== value) return;
  Atomics.wait(words, word, value, milliseconds);
}

export const claim = (words: Int32Array, task: number): boolean => Atomics.exchange(words, IS_OPEN + task, 0) === 1;
