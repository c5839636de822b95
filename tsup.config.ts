import { copyFile, readFile, writeFile } from "node:fs/promises";
import { transform } from "esbuild";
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

/** As entries, these get chunks of their own. */
const unminified = { errors: "src/errors.ts", embedded: "build/embedded.ts" };

// The entries share chunks, so there is one FairflowError and one compiled kernel. The loader is bundled, so that
// the main entry has no bare import and runs from a plain <script type="module">. So are the packages that have
// no CommonJS form.
const shared: Options = {
  tsconfig: "tsconfig.build.json",
  target: "es2022",
  splitting: true,
  noExternal: ["@assemblyscript/loader", /^d3-/, "tinyqueue"],
};

/**
 * Minifies what a browser loads for the main entry. Node prints the line that threw an uncaught error, so lines stay
 * short, and the errors' own chunk stays as it is. So does the wasm's, which would gzip worse in lines.
 */
async function minifyMainEntry(): Promise<void> {
  const names = new Set(["./index.js"]);
  for (const name of names) {
    const text = await readFile(`dist/${name}`, "utf8");
    for (const [, imported] of text.matchAll(/"(\.\/chunk-\w+\.js)"/g)) names.add(imported);
    if (/^\/\/ (src\/errors|build\/embedded)\.ts$/m.test(text)) continue;
    const { code } = await transform(text, { format: "esm", target: "es2022", minify: true, lineLimit: 200 });
    await writeFile(`dist/${name}`, code);
  }
}

export default defineConfig([
  {
    ...shared,
    format: "esm",
    minifySyntax: true,
    entry: { ...library, cli: "src/cli/main.ts", "batch-worker": "src/batch/worker.ts", ...unminified },
    dts: { entry: library },
    async onSuccess() {
      await Promise.all([minifyMainEntry(), copyFile("build/fairflow.wasm", "dist/fairflow.wasm")]);
    },
  },
  // With treeshake, Rollup makes the CommonJS chunks. Sucrase, which would otherwise, breaks `yield` after `??`.
  { ...shared, format: "cjs", entry: library, dts: true, shims: true, treeshake: true },
]);
