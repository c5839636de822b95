// A pass is one kernel over several shards that share no output. Threads may take its shards in any order.
import type { WasmKernels } from "../../build/bindings.js";
import { type Budget, SLICE } from "./budget.js";
import type { Kernel } from "./kernel.js";
import type { Run } from "./slices.js";

/** The kernels whose last two arguments are a range. */
export type PassName = {
  [Name in keyof WasmKernels]: Parameters<WasmKernels[Name]> extends [...unknown[], number, number] ? Name : never;
}[keyof WasmKernels];

export type PassArguments<Name extends PassName> =
  Parameters<WasmKernels[Name]> extends [...infer First, number, number] ? Readonly<First> : never;

/** One shard: the kernel's other arguments, and its range of items. */
export interface Task {
  args: readonly unknown[];
  from: number;
  to: number;
}

export interface Pass {
  name: PassName;
  tasks: Task[];
  /** About the nanoseconds for each item. */
  itemWork: number;
  /** Whether this thread must do all tasks, in order. */
  isLocal?: boolean;
}

/** The threads that help this one. */
export interface Team {
  /** With this one. */
  readonly threads: number;
  readonly hasFailed: boolean;
  /** Offers the tasks to the helpers, who do `slice` items at a time. */
  offer(name: PassName, tasks: Task[], slice: number): void;
  /** Takes a task for this thread, unless a helper has it. */
  claim(task: number): boolean;
  /** Withdraws the tasks that are left, and waits for those under way. Unless they are `wanted`, the helpers drop them. */
  join(isWanted: boolean): void;
  /** Throws if a helper has died. */
  check(): void;
  close(): void;
}

/** With fewer nanoseconds of work, waking the helpers costs more than they save. */
const LEAST_SHARED_WORK = 4e4;

/** Returns false if the budget interrupts it. */
export function* runPass(kernel: Kernel, pass: Pass, budget?: Budget): Run<boolean> {
  const { name, tasks, itemWork, isLocal } = pass;
  const run = (kernel.run as WasmKernels)[name] as (...args: readonly unknown[]) => void;
  const slice = Math.ceil(SLICE / Math.max(1, itemWork));
  const work = itemWork * tasks.reduce((sum, { from, to }) => sum + to - from, 0);
  const team = tasks.length > 1 && !isLocal && work >= LEAST_SHARED_WORK ? kernel.team : undefined;
  let isWhole = false;
  team?.offer(name, tasks, slice);
  try {
    for (const [i, { args, from, to }] of tasks.entries()) {
      if (team && !team.claim(i)) continue;
      for (let first = from; first < to; first += slice) {
        const end = Math.min(to, first + slice);
        run(...args, first, end);
        if (budget?.isPauseDue(itemWork * (end - first)) && !(yield* budget.pause())) return false;
      }
    }
    isWhole = true;
    return true;
  } finally {
    team?.join(isWhole);
  }
}
