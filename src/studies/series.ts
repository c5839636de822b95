// One matrix of a series, from its bytes to its line of output.
import { totalsOf } from "../analysis/totals.js";
import { attempt, type Fault, isFault } from "../batch/messages.js";
import { placesOf, type ReadNetwork } from "../formats/read.js";
import { type Matrix, readMatrixOf } from "../formats/series.js";
import { dropPriorities, type Places, PRIORITIES_DROPPED } from "../formats/steps/sessions.js";
import type { ReadOptions, ReadResult } from "../formats/types.js";
import type { Status } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { runToEnd } from "../kernel/slices.js";
import type { Settings } from "../methods/settings.js";
import type { NamedModel } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import type { Objective } from "../problem/types.js";
import { LazySolution, type Parts } from "../solver/solution.js";
import { readWarmStart } from "../solver/warm-start.js";
import { printable } from "../text.js";
import { Resolver } from "../tracker/resolver.js";

type Remarks = Pick<ReadResult, "notes" | "warnings">;
type Solved = Parts & Remarks;

/** What all the matrices share. */
export interface Series {
  read: ReadNetwork;
  options: ReadOptions;
  objective?: Objective;
  alpha?: number;
  json?: boolean;
  /** Each thread builds these once. */
  places?: Places;
  start?: Solved | Fault;
}

export interface SeriesItem {
  name: string;
  matrix: Matrix | Fault;
}

/** What a thread is asked to solve. */
export interface SeriesChunk {
  items: SeriesItem[];
  /** The series' first matrix. All start from its solution, so that no result rests on which thread solved which others. */
  first: SeriesItem["matrix"];
}

export const SERIES_FIGURES = ["value", "bound", "gap", "demand", "traffic", "utilisation"] as const;

export interface SeriesResult extends Remarks {
  status: Status;
  figures: (number | undefined)[];
  json?: string;
}

function readMatrix(matrix: Matrix, series: Series): { problem: NamedModel } & Remarks {
  const { read, options, objective, alpha } = series;
  series.places ??= placesOf(read);
  const { sessions, ...remarks } = readMatrixOf(matrix, read, series.places, options);
  if (alpha !== undefined) for (const session of sessions) session.alpha = alpha;
  if (dropPriorities(sessions, objective)) remarks.notes.unshift(`${matrix.name}: ${PRIORITIES_DROPPED}`);
  return { problem: readProblem({ objective, ...read.network, sessions }), ...remarks };
}

export function solveMatrices(
  kernel: Kernel,
  settings: Settings,
  chunk: SeriesChunk,
  series: Series,
): (SeriesResult | Fault)[] {
  const { first, items } = chunk;
  const resolver = new Resolver(kernel);

  function solve(matrix: Matrix, start?: Solved | Fault): Solved {
    const { problem, ...remarks } = readMatrix(matrix, series);
    const earlier = start && !isFault(start) ? LazySolution.of(start.problem, start.answer) : undefined;
    resolver.startFrom(earlier && readWarmStart(earlier, problem));
    const answer = runToEnd(resolver.solve({ model: problem.model, settings, began: performance.now() }));
    return { problem, answer, ...remarks };
  }

  series.start ??= isFault(first) ? first : attempt(() => solve(first));
  const { start } = series;
  return items.map(({ matrix }) => {
    const solved = matrix === first ? start : isFault(matrix) ? matrix : attempt(() => solve(matrix, start));
    return isFault(solved) ? solved : resultOf(solved, series);
  });
}

function resultOf({ problem, answer, ...remarks }: Solved, series: Series): SeriesResult {
  const all = { ...answer.shape, ...totalsOf(problem.model, answer) };
  return {
    ...remarks,
    status: all.status,
    figures: SERIES_FIGURES.map((name) => (all[name] === Infinity ? undefined : all[name])),
    json: series.json ? printable(JSON.stringify(LazySolution.of(problem, answer))) : undefined,
  };
}
