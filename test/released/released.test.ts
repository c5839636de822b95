import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { root } from "../support/environment.js";

const programs = readdirSync(join(root, "test/released")).filter((name) => !name.endsWith(".test.ts"));

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

describe.each(programs)("the program %s", (name) => {
  const path = join("test/released", name);

  it("still compiles", () => {
    const flags = "--noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node".split(" ");
    expect(run("node_modules/typescript/bin/tsc", ...flags, path)).toEqual({ status: 0, output: "" });
  });

  it("still runs", () => {
    expect(run("--import", "tsx", path)).toEqual({ status: 0, output: "" });
  });
});
