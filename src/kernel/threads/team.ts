// The solve's side of the board: it offers tasks, takes some itself, and waits for the rest.
import { fail } from "../../errors.js";
import type { PassName, Task, Team } from "../pass.js";
import * as at from "./board.js";

/** Milliseconds of one wait. Waits are counted and not timed, so a machine that sleeps loses only one. */
const TICK = 10;
/** A helper that gives no sign of life for so many is dead. A slice of its work takes milliseconds. */
const PATIENCE = 500;

export class Helpers implements Team {
  private offered = 0;
  /** The tasks of this pass that no helper will do. */
  private taken = 0;

  constructor(
    private readonly board: at.Board,
    private readonly memory: WebAssembly.Memory,
    private readonly kernelNames: string[],
    readonly threads: number,
    readonly close: () => void,
  ) {}

  get hasFailed(): boolean {
    return Atomics.load(this.board.words, at.HAS_FAILED) !== 0;
  }

  offer(name: PassName, tasks: Task[], slice: number): void {
    const { words, rows } = this.board;
    this.refuseIfFailed();
    for (const [i, { from, to, args }] of tasks.entries())
      rows.set([from, to, args.length, ...(args as number[])], at.ROW * i);
    words[at.KERNEL] = this.kernelNames.indexOf(name);
    words[at.TASKS] = this.offered = tasks.length;
    words[at.SLICE_ITEMS] = slice;
    words[at.PAGES] = this.memory.buffer.byteLength / 2 ** 16;
    words[at.IS_DROPPED] = words[at.FINISHED] = this.taken = 0;
    for (let task = 0; task < tasks.length; task++) Atomics.store(words, at.IS_OPEN + task, 1);
    Atomics.add(words, at.PASS, 1);
    Atomics.notify(words, at.PASS);
  }

  claim(task: number): boolean {
    const isOwn = at.claim(this.board.words, task);
    if (isOwn) this.taken++;
    return isOwn;
  }

  join(isWanted: boolean): void {
    const { words } = this.board;
    if (!isWanted) Atomics.store(words, at.IS_DROPPED, 1);
    for (let task = 0; task < this.offered; task++) this.claim(task);
    this.waitFor(at.FINISHED, this.offered - this.taken);
  }

  check(): void {
    const { words } = this.board;
    this.refuseIfFailed();
    for (let thread = 1; thread < this.threads; thread++) this.waitFor(at.SEEN + thread, words[at.PASS]);
  }

  private waitFor(word: number, wanted: number): void {
    const { words } = this.board;
    for (let idle = 0, beats = 0, now = Atomics.load(words, word); now !== wanted; now = Atomics.load(words, word)) {
      if (beats !== Atomics.load(words, at.BEATS)) [beats, idle] = [Atomics.load(words, at.BEATS), 0];
      if (++idle > PATIENCE) Atomics.store(words, at.HAS_FAILED, 1);
      this.refuseIfFailed();
      at.waitWhile(words, word, now, TICK);
    }
  }

  private refuseIfFailed(): void {
    if (!this.hasFailed) return;
    this.close();
    fail("worker-failed", "threads", "one of the solver's threads has died. Create another solver.");
  }
}
