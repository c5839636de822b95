// Every single-link failure, warm-started from the intact network.
import { badOption, FairflowError } from "../errors.js";
import type { Status } from "../kernel/budget.js";
import { loadKernel } from "../kernel/kernel.js";
import { runInSlices } from "../kernel/slices.js";
import type { Model } from "../problem/model.js";
import type { NodeId, Problem } from "../problem/types.js";
import { runMethod } from "../solver/run.js";
import { LazySolution } from "../solver/solution.js";
import type { Solution } from "../solver/types.js";
import { warmPointOf } from "../solver/warm-start.js";
import { show } from "../text.js";
import { type BatchOptions, readSharedOptions } from "./options.js";
import { runInOrder, type Stage } from "./pipeline.js";
import { readForThreads } from "./problems.js";
import { type Fault, isFault, type TaskOutput } from "./tasks.js";
import { startThreads, workerCount } from "./threads.js";

export interface Failure {
  /** The link that is down, and its reverse if it has one. */
  links: number[];
  from: NodeId;
  to: NodeId;
  /** How many sessions lose their last path. They then stay out of `utility`. */
  cutOff: number;
  /** The intact network's utility, less this one's. */
  utilityLost: number;
  status: Status;
  utility: number;
  bound: number;
  gap: number;
}

export interface FailureOptions extends BatchOptions {
  onProgress?: (done: number, total: number) => void;
}

/** Each live link, together with the first reverse link that has no partner yet. */
function failureCases({ shape, tail, head, capacity }: Model): number[][] {
  const cases: number[][] = [];
  const single = new Map<number, number[][]>();
  for (let l = 0; l < shape.links; l++) {
    if (capacity[l] === 0 || tail[l] === head[l]) continue;
    const partner = single.get(head[l] * shape.nodes + tail[l])?.shift();
    if (partner) partner.push(l);
    else {
      const [key, links] = [tail[l] * shape.nodes + head[l], [l]];
      cases.push(links);
      if (!single.get(key)?.push(links)) single.set(key, [links]);
    }
  }
  return cases;
}

/** The intact network's solution, and the failures, worst first: by sessions cut off, then by utility lost. */
export async function solveFailures(
  problem: Problem,
  options: FailureOptions = {},
): Promise<{ base: Solution; failures: Failure[] }> {
  const { workers, onProgress, ...shared } = options;
  const { signal } = shared;
  const terms = readSharedOptions(shared);
  const threads = workerCount(workers);
  if (onProgress !== undefined && typeof onProgress !== "function")
    badOption("onProgress", `must be a function, but is ${show(onProgress)}.`);
  const named = readForThreads(problem);
  const { model, names } = named;
  const kernel = await loadKernel({ backend: terms.backend });
  const base = await runInSlices(
    runMethod(kernel, { model, settings: { ...terms.settings, signal }, began: performance.now(), canPause: true }),
  );
  const warm = base.shape.method === "path-newton" ? warmPointOf(model, base) : undefined;

  const stage: Stage<number[], Exclude<TaskOutput<"failures">[number], Fault>> = {
    weigh: () => 1,
    async run(cases, executor) {
      const input = { shape: model.shape, bytes: model.bytes, warm, cases };
      const { output, milliseconds } = await executor.run({ name: "failures", ...terms, input });
      return { results: output, milliseconds };
    },
  };
  const cases = failureCases(model);
  const failures: Failure[] = [];
  for await (const chunk of runInOrder(cases, stage, () => startThreads(threads), signal)) {
    for (const [links, result] of chunk) {
      if (isFault(result))
        throw new FairflowError(result.fault[0], `with links[${links[0]}] down, ${result.fault[1]}`, result.fault[2]);
      const { status, value: utility, bound, gap, unreachable } = result;
      const [from, to] = names.linkEnds.slice(2 * links[0], 2 * links[0] + 2);
      const cutOff = unreachable.length - base.shape.unreachable.length;
      failures.push({
        links,
        from,
        to,
        cutOff,
        utilityLost: base.shape.value - utility,
        status,
        utility,
        bound,
        gap,
      });
    }
    onProgress?.(failures.length, cases.length);
  }
  failures.sort((a, b) => b.cutOff - a.cutOff || b.utilityLost - a.utilityLost);
  return { base: new LazySolution(named, base), failures };
}
