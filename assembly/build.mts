// Compiles the kernel: its bindings, its builds, and their embedded copies. esbuild bundles this script for plain Node,
// since a TypeScript loader takes longer over the compiler's files than the compiling does.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { buildSync } from "esbuild";
import { shapeOf } from "../src/kernel/arena-block.js";
import { assemblyClasses, findLayouts, globalTypes, kernelTypes } from "./bindings.mjs";

mkdirSync("build", { recursive: true });
const layouts = await findLayouts();
// This throws if two layouts give one name to fields of different kinds.
for (const [, layout] of layouts) shapeOf(layout);
writeFileSync("build/blocks.ts", assemblyClasses(layouts));
writeFileSync("build/globals.d.ts", globalTypes(layouts));
writeFileSync("build/bindings.d.ts", kernelTypes());

/** Engines seldom inline wasm calls, and portable kernels cannot say @inline, so small helpers are inlined here. */
function inlineHelpers(kernel: binaryen.Module): void {
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(100);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  kernel.runPasses(["inlining-optimizing"]);
}

/** The same code over a memory that threads share. It is imported, with the limits of src/kernel/threads/index.ts. */
function embedShared(kernel: binaryen.Module): void {
  const text = kernel.emitText().replace(/\(memory (\S+ \d+)\)/, "");
  const shared = binaryen.parseText(
    text.replace("(import ", '(import "env" "memory" (memory $0 4 65536 shared)) (import '),
  );
  shared.setFeatures(kernel.getFeatures() | binaryen.Features.Atomics);
  const [helper] = buildSync({
    entryPoints: ["src/kernel/threads/helper.ts"],
    bundle: true,
    minify: true,
    globalName: "helper",
    write: false,
  }).outputFiles;
  const texts = { SHARED_WASM_BASE64: Buffer.from(shared.emitBinary()).toString("base64"), HELPER_SOURCE: helper.text };
  writeFileSync("build/embedded.shared.ts", sourceOf(texts));
}

const sourceOf = (texts: Record<string, string>): string =>
  Object.entries(texts)
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join("");

/** `--checked` adds the build with bounds checks, which only the tests use. */
const targets = process.argv.includes("--checked") ? ["release", "checked"] : ["release"];

for (const target of targets) {
  const suffix = target === "release" ? "" : `.${target}`;
  const { error, stderr } = await asc.main(["--target", target, "--disableWarning", "235"]);
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);
  const path = `build/fairflow${suffix}.wasm`;
  const compiled = readFileSync(path);
  const kernel = binaryen.readBinary(compiled);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  kernel.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  // The functions keep their names, for profilers.
  binaryen.setDebugInfo(true);
  if (target === "release") inlineHelpers(kernel);
  // By this section's name the bindings know a module that was built with them.
  const stamp = `fairflow-${createHash("sha256").update(compiled).digest("hex").slice(0, 12)}`;
  kernel.addCustomSection(stamp, new Uint8Array());
  const bytes = Buffer.from(kernel.emitBinary());
  writeFileSync(path, bytes);
  writeFileSync(`build/embedded${suffix}.ts`, sourceOf({ WASM_BASE64: bytes.toString("base64") }));
  if (target !== "release") continue;
  writeFileSync("build/stamp.ts", sourceOf({ WASM_STAMP: stamp }));
  embedShared(kernel);
}
