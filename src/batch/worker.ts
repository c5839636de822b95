// The entry of a pool thread.
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { type Kernel, loadKernel } from "../kernel/kernel.js";
import type { Reply, Request } from "./messages.js";
import { TASKS } from "./tasks.js";

const kernels: Partial<Record<Request["backend"], Kernel>> = {};

export default async function handle({ name, backend, settings, input }: Request): Promise<unknown> {
  kernels[backend] ??= await loadKernel(backend === "ts" ? { backend } : { module: workerData.module });
  const began = performance.now();
  const output = await TASKS[name](kernels[backend], settings, input as never, workerData.common);
  const reply: Reply = { output, milliseconds: performance.now() - began };
  if (!("buffer" in output)) return reply;
  return move({ [transferableSymbol]: [output.buffer], [valueSymbol]: reply } as never);
}
