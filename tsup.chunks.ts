// esbuild makes a chunk for each set of entries that share some code. That would cut the main entry into twenty files, and
// loading those takes most of the time to a first answer. This plugin keeps it to three chunks.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { buildSync, type Metafile, type Plugin } from "esbuild";

/** A chunk holds the modules that its roots reach, less those of the chunks before it. */
const CHUNK_ROOTS = [
  // Problems and solutions, which is all that the readers of files need.
  ["src/problem/read.ts", "src/problem/scenario.ts", "src/solver/solution.ts"],
  // The solver, which is all that fairflow/slim needs.
  ["src/solver/solver.ts", "src/tracker/tracker.ts", "src/kernel/instance.ts"],
  // The embedded kernel.
  ["src/solver.ts", "src/tracker/index.ts"],
];

type Graph = Metafile["inputs"];

const importsOf = (graph: Graph, file: string): string[] =>
  (graph[file]?.imports ?? []).filter(({ kind }) => kind === "import-statement").map(({ path }) => path);

function assignChunks(graph: Graph): Map<string, number> {
  const chunkOf = new Map<string, number>();
  function claim(file: string, chunk: number): void {
    if (chunkOf.has(file) || !graph[file]) return;
    chunkOf.set(file, chunk);
    for (const imported of importsOf(graph, file)) claim(imported, chunk);
  }
  for (const [chunk, roots] of CHUNK_ROOTS.entries()) for (const root of roots) claim(root, chunk);
  return chunkOf;
}

/** Makes each module that imports part of another chunk import all of it. All of a chunk is then reached by the same entries. */
export function keepChunksWhole(entryPoints: string[]): Plugin {
  const dryRun = { bundle: true, packages: "external", format: "esm", write: false, outdir: "dist" } as const;
  return {
    name: "keep-chunks-whole",
    setup(build) {
      const graph = buildSync({ ...dryRun, entryPoints, splitting: true, metafile: true }).metafile.inputs;
      const chunkOf = assignChunks(graph);
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const file = relative(".", path).replaceAll("\\", "/");
        const chunks = new Set(importsOf(graph, file).map((imported) => chunkOf.get(imported)));
        const others = [...chunks].filter((chunk) => chunk !== undefined && chunk !== chunkOf.get(file));
        const added = others.map((chunk) => `import "./whole-chunk-${chunk}";`);
        return { contents: [readFileSync(path, "utf8"), ...added].join("\n"), loader: "ts" };
      });
      build.onResolve({ filter: /whole-chunk-\d$/ }, ({ path }) => ({
        path: path.slice(-1),
        namespace: "whole-chunk",
      }));
      build.onLoad({ filter: /./, namespace: "whole-chunk" }, ({ path }) => ({
        contents: CHUNK_ROOTS[Number(path)].map((root) => `export * from "./${root}";`).join("\n"),
        resolveDir: ".",
      }));
    },
  };
}
