// fairflow solve, convert and failures.

import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseJson } from "../formats/graphs/json.js";
import { Source } from "../formats/source.js";
import { solutionPieces } from "../formats/write/pieces.js";
import { TABLES, type TableName, tablePieces } from "../formats/write/tables.js";
import { createSolver, type SolutionJSON } from "../index.js";
import type { Progress } from "../methods/settings.js";
import { readOptions } from "../solver/options.js";
import { counted, printable } from "../text.js";
import { type SolvingFlags, solvingOptions } from "./flags.js";
import { fileError, type InputFlags, loadProblem, readWhole } from "./input.js";
import { describeFailures, describeSolution, figure } from "./summary.js";
import { EXIT, inert, interruptSignal, note, ProgressLine, write, writeJson } from "./terminal.js";

interface SolveFlags extends InputFlags, SolvingFlags {
  json?: boolean;
  csv?: TableName;
  csvDir?: string;
  warmStart?: string;
}

/** After these milliseconds a solve says how to ask for less. */
const [LONG_SOLVE, LOOSE_TOLERANCE] = [3000, 1e-3];

function inFolder(folder: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw fileError(folder, error);
  }
}

export async function solveCommand(network: string, demands: string | undefined, flags: SolveFlags): Promise<number> {
  const { backend, ...options } = solvingOptions(flags);
  const { csv, csvDir } = flags;
  const solver = await createSolver({ backend });
  const { tolerance } = readOptions(options, solver.backend);
  const problem = await loadProblem([network, demands], flags);
  const warmStart =
    flags.warmStart === undefined
      ? undefined
      : (parseJson(new Source(await readWhole(flags.warmStart))) as SolutionJSON);
  // Before the solve, so that a bad folder does not cost its result.
  if (csvDir !== undefined) inFolder(csvDir, () => mkdirSync(csvDir, { recursive: true }));

  const progress = new ProgressLine();
  const onIteration = ({ iteration, gap, elapsed }: Progress): void => {
    if (elapsed > LONG_SOLVE && flags.tolerance === undefined && tolerance < LOOSE_TOLERANCE) {
      progress.noteOnce(
        `the last digits take longest. --tolerance ${LOOSE_TOLERANCE} stops sooner, and Ctrl-C keeps the best answer so far.`,
      );
    }
    progress.update(`iteration ${iteration}, gap ${figure(gap, 2)}`, Math.log(gap) / Math.log(tolerance));
  };
  const watched = {
    ...options,
    warmStart,
    signal: interruptSignal(),
    onIteration: process.stderr.isTTY ? onIteration : undefined,
  };
  const solution = await solver.solveAsync(problem, watched).finally(() => progress.clear());

  if (flags.json) for (const piece of solutionPieces(solution)) await write(piece);
  else if (csv)
    for (const piece of tablePieces(solution, csv)) await write(process.stdout.isTTY ? inert(piece) : piece);
  else await write(describeSolution(solution));
  if (csvDir !== undefined) {
    // Spreadsheets take a file for UTF-8 only if it has the byte-order mark.
    for (const table of TABLES) {
      const path = join(csvDir, `${table}.csv`);
      inFolder(csvDir, () => {
        writeFileSync(path, "\uFEFF");
        for (const piece of tablePieces(solution, table)) appendFileSync(path, piece);
      });
    }
  }
  if (solution.status === "optimal") return EXIT.optimal;
  note(`stopped short of the tolerance ${tolerance} (${solution.status}), at gap ${figure(solution.gap, 2)}.`);
  return EXIT.stoppedShort;
}

/** Problem JSON, with a line for each node, link and session. */
export async function convertCommand(network: string, demands: string | undefined, flags: InputFlags): Promise<number> {
  const lists = Object.entries(await loadProblem([network, demands], flags)).map(
    ([key, items]: [string, unknown[]]) => {
      return `  "${key}": [${items.map((item) => `\n    ${printable(JSON.stringify(item))}`).join(",")}\n  ]`;
    },
  );
  await write(`{\n${lists.join(",\n")}\n}\n`);
  return EXIT.optimal;
}

export async function failuresCommand(
  network: string,
  demands: string | undefined,
  flags: InputFlags & SolvingFlags & { json?: boolean; workers?: number },
): Promise<number> {
  const problem = await loadProblem([network, demands], flags);
  const { solveFailures } = await import("../batch/index.js");
  const progress = new ProgressLine();
  const onProgress = (done: number, total: number): void =>
    progress.update(`${done} of ${total} failures`, done / total);
  const options = { ...solvingOptions(flags), workers: flags.workers, signal: interruptSignal(), onProgress };
  const { base, failures } = await solveFailures(problem, options).finally(() => progress.clear());
  const { status, utility, bound, gap } = base;
  await (flags.json
    ? writeJson({ base: { status, utility, bound, gap }, failures })
    : write(describeFailures(base, failures)));
  const short = [base, ...failures].filter((result) => result.status !== "optimal").length;
  if (short > 0) note(`${counted(short, "solve")} stopped short of the tolerance.`);
  return short > 0 ? EXIT.stoppedShort : EXIT.optimal;
}
