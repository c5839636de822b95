import { VERTEX } from "../kernel/layouts.js";
import type { WasmKernels } from "../kernel/wasm-kernels.js";
import type { Routes } from "../solution/prover.js";
import type { Run } from "./budget.js";
import type { Job } from "./job.js";

const SESSIONS_A_SLICE = 16;

/** Moves the routing to a vertex, keeping its rates. Returns false if the budget interrupts it on the way. */
export function* sparsify({ network: { kernel, net }, budget, prover }: Job, routes: Routes): Run<boolean> {
  const run = kernel.run as WasmKernels;
  const { links, sessions } = net;
  const mark = kernel.store.mark();
  let from = 0;
  // A walk whose basis outgrows its room starts again from where it got to, with more.
  for (
    let sizeRoom = Math.min(links + 1, 512);
    from < sessions && !budget.interruption();
    sizeRoom = Math.min(links + 1, 3 * sizeRoom)
  ) {
    const basis = kernel.store.create(VERTEX, { links, sessions, sizeRoom });
    run.chooseKeys(routes.ref, basis.ref);
    for (from = 0; from < sessions && !budget.interruption(); from += SESSIONS_A_SLICE) {
      if (!run.walkToVertex(net.ref, routes.ref, basis.ref, from, Math.min(sessions, from + SESSIONS_A_SLICE))) break;
      yield;
    }
    kernel.store.release(mark);
  }
  run.removeEmptyPaths(routes.ref);
  prover.shrink(routes);
  return from >= sessions;
}
