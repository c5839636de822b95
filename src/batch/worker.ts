// The entry of a pool thread.
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { type Kernel, loadKernel } from "../kernel/kernel.js";
import { STUDY_TASKS } from "../studies/tasks.js";
import type { Reply, Request, Task } from "./messages.js";
import { BATCH_TASKS } from "./tasks.js";

const TASKS: Record<string, Task> = { ...BATCH_TASKS, ...STUDY_TASKS };

const kernels: Partial<Record<Request["backend"], Kernel>> = {};

export default async function handle({ name, backend, settings, input }: Request): Promise<unknown> {
  kernels[backend] ??= await loadKernel(backend === "ts" ? { backend } : { module: workerData.module });
  const began = performance.now();
  const output = await TASKS[name](kernels[backend], settings, input as never, workerData.common as never);
  const reply: Reply = { output, milliseconds: performance.now() - began };
  if (!("buffer" in output)) return reply;
  return move({ [transferableSymbol]: [output.buffer], [valueSymbol]: reply } as never);
}
