import type { WasmKernels } from "../../../build/bindings.js";
import type { Run } from "../../kernel/slices.js";
import { type Routes, shrink } from "../../proof/routes.js";
import type { Job } from "../job.js";
import { VERTEX } from "./layout.js";

/** Sessions between two looks at the clock. Each may cost the square of the basis. */
const SESSIONS_A_SLICE = 16;
/** The basis is dense, so it starts small, and grows by a factor that keeps restarts few. */
const [FIRST_BASIS, BASIS_GROWTH] = [512, 3];

/** Moves the routing to a vertex, keeping its rates. Returns false if the budget interrupts it on the way. */
export function* sparsify({ network, budget }: Job, routes: Routes): Run<boolean> {
  const { kernel, net } = network;
  const run = kernel.run as WasmKernels;
  const { links, sessions } = net;
  const mark = kernel.store.mark();
  let from = 0;
  // A walk whose basis outgrows its room starts again from where it got to, with more.
  for (
    let basisCapacity = Math.min(links + 1, FIRST_BASIS);
    from < sessions && !budget.interruption();
    basisCapacity = Math.min(links + 1, BASIS_GROWTH * basisCapacity)
  ) {
    const basis = kernel.store.create(VERTEX, { links, sessions, basisCapacity });
    run.chooseKeys(routes.ref, basis.ref);
    for (from = 0; from < sessions && !budget.interruption(); from += SESSIONS_A_SLICE) {
      if (!run.walkToVertex(net.ref, routes.ref, basis.ref, from, Math.min(sessions, from + SESSIONS_A_SLICE))) break;
      yield;
    }
    kernel.store.release(mark);
  }
  run.removeEmptyPaths(routes.ref);
  shrink(network, routes);
  return from >= sessions;
}
