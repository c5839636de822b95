import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const networks = process.env.FAIRFLOW_NETWORKS;
if (!networks && process.env.CI) throw new Error("FAIRFLOW_NETWORKS is not set, and CI may not skip its tests.");
export const sample = (name) => join(root, "test/samples", name);

/** The path of a program that some tests need. Without it they are skipped with a message; in CI they fail. */
export function optionalProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path && process.env.CI) throw new Error(`${names[0]} is not installed, and CI may not skip its tests.`);
  if (!path) process.stderr.write(`Skipping the tests that need ${names[0]}: it is not on the PATH.\n`);
  return path;
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "fairflow-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const cli = join(root, "dist/cli.js");

export function fairflow(args, input = "", nodeFlags = []) {
  return spawnSync(process.execPath, [...nodeFlags, cli, ...args], {
    input,
    encoding: "utf8",
    cwd: root,
    maxBuffer: 2 ** 28,
    timeout: 100_000,
  });
}

/** The command as a running process, with all that it has printed so far. */
export function startFairflow(args) {
  const child = spawn(process.execPath, [cli, ...args], { cwd: root });
  const running = { child, stdout: "", stderr: "", exit: once(child, "close").then(([status]) => status) };
  child.stdin.on("error", () => {});
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      running[name] += text;
    });
  }
  return running;
}

export const jsonLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
export const parseLines = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
