import { copyFile } from "node:fs/promises";
import { defineConfig, type Options } from "tsup";

const library = {
  index: "src/index.ts",
  kernel: "src/methods/paper/kernels.ts",
  formats: "src/formats/index.ts",
  batch: "src/batch/index.ts",
  analysis: "src/analysis/index.ts",
  queue: "src/queue/index.ts",
  agents: "src/agents/index.ts",
};

// The entries share chunks, so there is one FairflowError and one compiled kernel. The loader is bundled, so that
// the main entry has no bare import and runs from a plain <script type="module">. So are the packages that have
// no CommonJS form.
const shared: Options = {
  tsconfig: "tsconfig.build.json",
  target: "es2022",
  splitting: true,
  noExternal: ["@assemblyscript/loader", /^d3-/, "tinyqueue"],
};

export default defineConfig([
  {
    ...shared,
    format: "esm",
    // Lines and names stay, since Node prints the line at which an uncaught error was made.
    minifySyntax: true,
    entry: { ...library, cli: "src/cli/main.ts", "batch-worker": "src/batch/worker.ts" },
    dts: { entry: library },
    onSuccess: () => copyFile("build/fairflow.wasm", "dist/fairflow.wasm"),
  },
  // With treeshake, Rollup makes the CommonJS chunks. Sucrase, which would otherwise, breaks `yield` after `??`.
  { ...shared, format: "cjs", entry: library, dts: true, shims: true, treeshake: true },
]);
