// Compiles the kernel: its bindings, both wasm builds, and the embedded copy.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { shapeOf } from "../src/kernel/arena-block.js";
import { textOfBytes } from "../src/kernel/byte-text.js";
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

/** `npm run build:kernel -- --names` keeps the functions' names, for a profiler. */
const keepNames = process.argv.includes("--names");

for (const [target, suffix] of [
  ["release", ""],
  ["checked", ".checked"],
]) {
  const { error, stderr } = await asc.main([
    "--target",
    target,
    "--disableWarning",
    "235",
    ...(keepNames ? ["--debug"] : []),
  ]);
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);
  const path = `build/fairflow${suffix}.wasm`;
  const compiled = readFileSync(path);
  const kernel = binaryen.readBinary(compiled);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  kernel.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setDebugInfo(keepNames || target === "checked");
  if (target === "release") inlineHelpers(kernel);
  // By this section's name the bindings know a module that was built with them.
  const stamp = `fairflow-${createHash("sha256").update(compiled).digest("hex").slice(0, 12)}`;
  kernel.addCustomSection(stamp, new Uint8Array());
  const bytes = Buffer.from(kernel.emitBinary());
  writeFileSync(path, bytes);
  const source = `export const WASM_STAMP: string = "${stamp}";\nexport const WASM_TEXT: string = ${JSON.stringify(textOfBytes(bytes))};\n`;
  writeFileSync(`build/embedded${suffix}.ts`, source);
}
