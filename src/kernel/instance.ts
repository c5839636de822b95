// One instance of a compiled kernel, with its arena. Nothing here holds the embedded wasm, so a bundle can leave that out.
import { type Imports, instantiate, instantiateSync } from "@assemblyscript/loader";
import type { WasmKernels } from "../../build/bindings.js";
import { WASM_STAMP } from "../../build/stamp.js";
import { badOption } from "../errors.js";
import type { UserUtility } from "../problem/custom-utility.js";
import { Arena } from "./arena.js";
import type { Kernel } from "./kernel.js";
import type { Team } from "./pass.js";

/** With threads, the module is the one over their `memory`. */
export async function kernelOf({
  module,
  memory: shared,
  team,
}: {
  module: WebAssembly.Module;
  memory?: WebAssembly.Memory;
  team?: Team;
}): Promise<Kernel> {
  let current: UserUtility;
  const userUtility: UserUtility = (session, order, rate) => current(session, order, rate);
  const { instance } = await instanceOf(module, { host: { userUtility }, env: { memory: shared } } as Imports);
  const run = instance.exports as unknown as WasmKernels;
  const memory = instance.exports.memory as WebAssembly.Memory;
  const setUtilities: Kernel["setUtilities"] = (_, utilities) => {
    current = utilities;
  };
  return { backend: "wasm", run, memory, team, store: new Arena(memory, run), setUtilities };
}

/** In Node the loader's asynchronous form loads all of fetch. Older browsers refuse the other on their main thread. */
async function instanceOf(module: WebAssembly.Module, imports: Imports): Promise<{ instance: WebAssembly.Instance }> {
  try {
    return instantiateSync(module, imports);
  } catch {
    return instantiate(module, imports);
  }
}

export function checkModule(module: unknown): WebAssembly.Module {
  if (module instanceof WebAssembly.Module && WebAssembly.Module.customSections(module, WASM_STAMP).length > 0)
    return module;
  badOption("module", 'must be the WebAssembly.Module of this version\'s "fairflow/fairflow.wasm".');
}
