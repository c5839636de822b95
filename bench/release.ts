// An earlier release, built from this repository's history, to race against.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const FIRST_RELEASE = "3844a23";
export const SECOND_RELEASE = "ef51d21";
export const LAST_RELEASE = "96f5920";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The release's `dist` folder. The first call builds it under `build/releases`, which takes a minute. */
export function builtRelease(commit: string): string {
  const folder = join(root, "build/releases", commit);
  if (!existsSync(join(folder, "dist/fairflow.wasm"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const archive = execFileSync("git", ["archive", commit], { cwd: root, maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input: archive });
    symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
    execFileSync("npm", ["run", "build"], { cwd: folder });
  }
  return join(folder, "dist");
}

/** An entry of a release, or of today's code. */
export const entryUrl = (commit?: string, entry = "index"): string =>
  pathToFileURL(join(commit ? builtRelease(commit) : join(root, "dist"), `${entry}.js`)).href;

export function importEntry<Entry = typeof import("fairflow")>(commit?: string, entry = "index"): Promise<Entry> {
  return import(entryUrl(commit, entry));
}
