// Builds a copy of the solver with some constants changed. The checkout's own files stay as they are.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import type { createSolve, Solve } from "./trial.js";

const COPIED = ["src", "assembly", "bench/tune/trial.ts", "asconfig.json", "package.json", "tsconfig.json"];

/** Sets `NAME=VALUE` or `PART_OF_PATH:NAME=VALUE` in a copy of the source. Returns the file that holds the constant. */
function setConstant(folder: string, setting: string): string {
  const [, part = "", name, value] = /^(?:(.+):)?([A-Z][A-Z_0-9]*)=(.+)$/.exec(setting) ?? [];
  if (!name) throw new Error(`"${setting}" must be NAME=VALUE, FILE:NAME=VALUE, off=ENGINE or at=COMMIT.`);
  const declaration = new RegExp(`^((?:export )?const ${name}(?:: \\w+)? = )[^;\\n]+;`, "m");
  const files = ["src", "assembly"]
    .flatMap((root) => readdirSync(join(folder, root), { recursive: true }).map((file) => `${root}/${file}`))
    .filter((file) => file.endsWith(".ts") && file.includes(part))
    .filter((file) => declaration.test(readFileSync(join(folder, file), "utf8")));
  if (files.length === 0) throw new Error(`No file declares ${name}.`);
  if (files.length > 1) throw new Error(`${name} is in ${files.join(", ")}. Name one, as FILE:${name}=${value}.`);
  const path = join(folder, files[0]);
  writeFileSync(path, readFileSync(path, "utf8").replace(declaration, `$1${value};`));
  return files[0];
}

function takeSourceFrom(commit: string, folder: string): void {
  for (const name of ["src", "assembly"]) rmSync(join(folder, name), { recursive: true });
  const input = execFileSync("git", ["archive", commit, "src", "assembly", "asconfig.json"], { maxBuffer: Infinity });
  execFileSync("tar", ["-x", "-C", folder], { input });
}

let count = 0;

/** `settings` are separated by spaces. With none, it is the solver as it stands. */
export async function buildVariant(settings: string): Promise<Solve> {
  const folder = resolve(`build/tune/${process.pid}-${count++}`);
  const words = settings.split(" ").filter(Boolean);
  const valuesOf = (key: string): string[] =>
    words.filter((word) => word.startsWith(key)).map((word) => word.slice(key.length));
  const [commit] = valuesOf("at=");
  try {
    for (const name of COPIED) cpSync(name, join(folder, name), { recursive: true });
    if (commit) takeSourceFrom(commit, folder);
    const changed = words.filter((word) => !/^(off|at)=/.test(word)).map((word) => setConstant(folder, word));
    if (commit || changed.some((file) => file.startsWith("assembly")))
      execSync("npm run build:kernel", { cwd: folder });
    else
      for (const name of ["embedded.ts", "embedded.shared.ts", "stamp.ts"])
        cpSync(join("build", name), join(folder, "build", name));
    const outfile = join(folder, "trial.mjs");
    buildSync({
      entryPoints: [join(folder, "bench/tune/trial.ts")],
      bundle: true,
      format: "esm",
      platform: "node",
      outfile,
    });
    const bundle: { createSolve: typeof createSolve } = await import(pathToFileURL(outfile).href);
    return await bundle.createSolve(valuesOf("off="));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
