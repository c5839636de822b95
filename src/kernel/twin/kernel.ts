import type { Kernel } from "../kernel.js";
import { HeapStore } from "./heap-store.js";
import * as twin from "./index.js";

export function twinKernel(): Kernel {
  const setUtilities: Kernel["setUtilities"] = (net, utilities) => {
    net.userUtility = utilities;
  };
  return { backend: "ts", run: twin, store: new HeapStore(), setUtilities };
}
