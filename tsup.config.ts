import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { copyFile, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { type Plugin, transform } from "esbuild";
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

/**
 * esbuild makes a chunk for each set of entries that share code. Every entry that solves is given the whole main entry,
 * so that this is a few chunks and not twenty, which would gzip a twentieth larger.
 */
const sharingMainEntry: Plugin = {
  name: "share the main entry",
  setup(build) {
    const main = resolve(library.index);
    build.onResolve({ filter: /^main-entry$/ }, () => ({ path: main, sideEffects: true }));
    build.onLoad(
      { filter: /src.(cli|batch|studies|analysis|agents|queue|methods.paper.kernels)\b.*\.ts$/ },
      async ({ path }) => ({
        contents: `${await readFile(path, "utf8")}import "main-entry";`,
        loader: "ts",
      }),
    );
  },
};

/** The declarations are written once, unchecked, and then bundled for both formats. `npm run typecheck` checks them. */
function declarations(): Options {
  const flags = ["--noEmit", "false", "--noCheck", "--declaration", "--emitDeclarationOnly", "--rootDir", "."];
  const tsc = createRequire(resolve("package.json")).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json", "--outDir", "build/types", ...flags], {
    stdio: "inherit",
  });
  cpSync("build/bindings.d.ts", "build/types/build/bindings.d.ts");
  const entry = Object.fromEntries(
    Object.entries(library).map(([name, path]) => [name, `build/types/${path.replace(/ts$/, "d.ts")}`]),
  );
  return { tsconfig: "tsconfig.build.json", entry: library, format: ["esm", "cjs"], dts: { entry, only: true } };
}

export default defineConfig(({ dts }) => [
  {
    ...shared,
    format: "esm",
    minifySyntax: true,
    entry: { ...library, cli: "src/cli/main.ts", "batch-worker": "src/batch/worker.ts", ...unminified },
    esbuildPlugins: [sharingMainEntry],
    async onSuccess() {
      await Promise.all([minifyMainEntry(), copyFile("build/fairflow.wasm", "dist/fairflow.wasm")]);
    },
  },
  // With treeshake, Rollup makes the CommonJS chunks. Sucrase, which would otherwise, breaks `yield` after `??`.
  { ...shared, format: "cjs", entry: library, shims: true, treeshake: true },
  ...(dts === false ? [] : [declarations()]),
]);
