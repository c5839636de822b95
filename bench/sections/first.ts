// The time from the import to a first answer in a fresh process, beside the last release.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Context, check, median, type Row, type Table } from "../harness.js";
import { loadProblem } from "../problems.js";
import { entryUrl, LAST_RELEASE } from "../release.js";

const SCRIPT = fileURLToPath(new URL("../first-answer.mjs", import.meta.url));
const ROUNDS = 21;
const STAGES = ["import", "createSolver", "solve"] as const;

type Times = Record<(typeof STAGES)[number], number>;

function timeFresh(entry: string, file: string): Times {
  const { status, ...times } = JSON.parse(execFileSync(process.execPath, [SCRIPT, entry, file], { encoding: "utf8" }));
  check(status === "optimal", "a first answer");
  return times;
}

const medianTotal = (runs: Times[]): number => median(runs.map((run) => run.import + run.createSolver + run.solve));

export async function first({ networks }: Context): Promise<Table[]> {
  const folder = mkdtempSync(join(tmpdir(), "fairflow-first-"));
  const rows: Row[] = [];
  for (const name of ["wireless-10", "geant"]) {
    const problem = loadProblem({ name, networks });
    if (!problem) continue;
    const file = join(folder, `${name}.json`);
    writeFileSync(file, JSON.stringify(problem));
    const ours: Times[] = [];
    const before: Times[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(timeFresh(entryUrl(), file));
      before.push(timeFresh(entryUrl(LAST_RELEASE), file));
    }
    rows.push({
      Problem: name,
      ...Object.fromEntries(STAGES.map((stage) => [stage, median(ours.map((run) => run[stage]))])),
      ms: medianTotal(ours),
      "× release": medianTotal(before) / medianTotal(ours),
    });
  }
  rmSync(folder, { recursive: true });
  return [{ title: `Milliseconds to a first answer, beside ${LAST_RELEASE}`, rows }];
}
