export type Backend = "wasm" | "ts";

export interface BackendOptions {
  /** `wasm` (the default), or `ts` for the pure-TypeScript kernels. */
  backend?: Backend;
  /** A compiled `fairflow/fairflow.wasm`, in place of the embedded copy. */
  module?: WebAssembly.Module;
}
