// The native builds of Clarabel and HiGHS, through their Python packages, where those are installed.
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

type Package = "clarabel" | "highspy";

export interface NativeResult {
  isOptimal: boolean;
  /** Inside the solver alone, at the best of a few runs. */
  milliseconds: number;
  /** Clarabel's unknowns, or the optimum of each of HiGHS's programs. */
  values: number[];
}

const PYTHON = process.env.FAIRFLOW_PYTHON ?? "python3";
const SCRIPT = fileURLToPath(new URL("native.py", import.meta.url));

const versions = new Map<Package, string | undefined>();

/** Nothing, if it is not installed. */
export function nativeVersion(name: Package): string | undefined {
  if (!versions.has(name)) {
    const code = `import ${name}, importlib.metadata; print(importlib.metadata.version("${name}"))`;
    const { status, stdout } = spawnSync(PYTHON, ["-c", code], { encoding: "utf8" });
    versions.set(name, status === 0 ? stdout.trim() : undefined);
  }
  return versions.get(name);
}

/** For a table's notes. */
export function describeBuilds(name: Package): string {
  const version = nativeVersion(name);
  return version
    ? `Each ratio is to the faster of the WebAssembly build and native ${name} ${version}.`
    : `Only the WebAssembly build ran, since ${PYTHON} has no ${name}. See docs/performance.md.`;
}

export function runNative(name: Package, job: object): NativeResult {
  return JSON.parse(
    execFileSync(PYTHON, [SCRIPT, name], { input: JSON.stringify(job), encoding: "utf8", maxBuffer: 2 ** 30 }),
  );
}
