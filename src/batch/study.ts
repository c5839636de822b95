// A network that is solved once as it is, and then again with each of many changes.
import { badOption, FairflowError } from "../errors.js";
import { type Kernel, loadKernel } from "../kernel/kernel.js";
import { nextTurn, runInSlices } from "../kernel/slices.js";
import type { NamedModel } from "../problem/model.js";
import type { ReadonlyProblem } from "../problem/types.js";
import type { Answer } from "../solver/answer.js";
import { LazySolution } from "../solver/solution.js";
import type { Solution } from "../solver/types.js";
import { warmPointOf } from "../solver/warm-start.js";
import { show } from "../text.js";
import { type Change, type Intact, type Outcome, outcomeOf, type Solved, solveChanged } from "./change.js";
import { isFault } from "./messages.js";
import { type BatchOptions, readSharedOptions, type Terms } from "./options.js";
import { runInOrder, type Stage } from "./pipeline.js";
import { readForThreads } from "./problems.js";
import { startThreads, workerCount } from "./threads.js";

export interface StudyOptions extends BatchOptions {
  onProgress?: (done: number, total: number) => void;
}

/** Milliseconds that threads take to start, and to compile their code until it runs at full speed. */
const THREAD_START = 400;
/** The first solves are slow for that reason too, so this thread works for so many milliseconds before it judges the rest. */
const TRIAL = 100;

export class Study {
  readonly base: Solution;
  readonly outcome: Outcome;

  static async open(problem: ReadonlyProblem, options: StudyOptions): Promise<Study> {
    const { workers, onProgress, ...shared } = options;
    const terms = readSharedOptions(shared);
    workerCount(workers);
    if (onProgress !== undefined && typeof onProgress !== "function")
      badOption("onProgress", `must be a function, but is ${show(onProgress)}.`);
    const named = readForThreads(problem);
    const { model } = named;
    const kernel = await loadKernel({ backend: terms.backend });
    const began = performance.now();
    const settings = { ...terms.settings, signal: options.signal };
    const { answer } = await runInSlices(solveChanged(kernel, settings, model, { links: [] }, true));
    options.signal?.throwIfAborted();
    const baseTime = performance.now() - began;
    const intact: Intact = { shape: model.shape, bytes: model.bytes };
    if (answer.shape.method === "path-newton" && answer.shape.status === "optimal" && !model.shape.objective) {
      // A vertex has about half the paths, and every iteration of every change goes over them.
      const start = { ...intact, warm: warmPointOf(model, answer) };
      const vertex = await runInSlices(solveChanged(kernel, { ...settings, sparse: true }, start, { links: [] }, true));
      intact.warm = warmPointOf(model, vertex.answer);
    }
    // No figure of a change depends on which of its best routings is chosen.
    const plain = { ...terms, settings: { ...terms.settings, shortest: false, sparse: false, isForFigures: true } };
    return new Study(named, answer, intact, kernel, plain, options, baseTime);
  }

  private constructor(
    readonly named: NamedModel,
    readonly answer: Answer,
    private readonly intact: Intact,
    private readonly kernel: Kernel,
    readonly terms: Terms,
    private readonly options: StudyOptions,
    private readonly baseTime: number,
  ) {
    const { model } = named;
    this.base = new LazySolution(named, answer);
    this.outcome = outcomeOf({ model, answer });
  }

  /** One change, on this thread. */
  async solve(change: Change, needsPrices = false): Promise<Solved> {
    const { signal } = this.options;
    const settings = { ...this.terms.settings, signal, isForFigures: !needsPrices };
    await nextTurn();
    const solved = await runInSlices(solveChanged(this.kernel, settings, this.intact, change, true));
    signal?.throwIfAborted();
    return solved;
  }

  /** An outcome for each change. One that `isIdle` has the intact network's, without a solve. */
  async solveAll(changes: Change[], isIdle: (change: Change) => boolean): Promise<Outcome[]> {
    const wanted = changes.filter((change) => !isIdle(change));
    const outcomes = new Map<Change, Outcome>();
    const report = (): void =>
      this.options.onProgress?.(changes.length - wanted.length + outcomes.size, changes.length);
    if (wanted.length === 0) report();
    for await (const [change, outcome] of this.solveEach(wanted)) {
      outcomes.set(change, outcome);
      report();
    }
    return changes.map((change) => outcomes.get(change) ?? this.outcome);
  }

  private async *solveEach(all: Change[]): AsyncGenerator<[Change, Outcome]> {
    const workers = workerCount(this.options.workers);
    let done = 0;
    for (let spent = this.baseTime; done < all.length; done++) {
      const left = all.length - done;
      const saving = ((left * spent) / (done + 1)) * (1 - 1 / Math.min(workers, left));
      if (spent > TRIAL && saving > THREAD_START) break;
      const began = performance.now();
      const outcome = outcomeOf(await this.solve(all[done]));
      spent += performance.now() - began;
      yield [all[done], outcome];
    }
    if (done < all.length) yield* this.solveOnThreads(all.slice(done), Math.min(workers, all.length - done));
  }

  private async *solveOnThreads(changes: Change[], threads: number): AsyncGenerator<[Change, Outcome]> {
    const stage: Stage<Change, Outcome> = {
      weigh: () => 1,
      run: async (input, executor) => {
        const { output, milliseconds } = await executor.run({ name: "changes", ...this.terms, input });
        return { results: output, milliseconds };
      },
    };
    for await (const chunk of runInOrder(
      changes,
      stage,
      () => startThreads(threads, this.intact),
      this.options.signal,
    )) {
      for (const [change, result] of chunk) {
        if (!isFault(result)) yield [change, result];
        else
          throw new FairflowError(
            result.fault[0],
            `with links[${change.links[0]}] changed, ${result.fault[1]}`,
            result.fault[2],
          );
      }
    }
  }
}
