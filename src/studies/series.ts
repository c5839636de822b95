// One matrix of a series, from its bytes to its line of output.
import { totalsOf } from "../analysis/totals.js";
import type { Fault } from "../batch/messages.js";
import { placesOf, type ReadNetwork } from "../formats/read.js";
import { type Matrix, readMatrixOf } from "../formats/series.js";
import { dropPriorities, type Places, PRIORITIES_DROPPED } from "../formats/steps/sessions.js";
import type { ReadOptions, ReadResult } from "../formats/types.js";
import type { Status } from "../kernel/budget.js";
import type { Model } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import type { Objective } from "../problem/types.js";
import type { Answer } from "../solver/answer.js";
import { LazySolution } from "../solver/solution.js";
import { printable } from "../text.js";

/** What all the matrices share. */
export interface Series {
  read: ReadNetwork;
  options: ReadOptions;
  objective?: Objective;
  alpha?: number;
  json?: boolean;
  /** Each thread builds these once. */
  places?: Places;
}

export interface SeriesItem {
  name: string;
  matrix: Matrix | Fault;
}

export const SERIES_FIGURES = ["value", "bound", "gap", "demand", "traffic", "utilisation"] as const;

export interface SeriesResult extends Pick<ReadResult, "notes" | "warnings"> {
  status: Status;
  figures: (number | undefined)[];
  json?: string;
}

export function solveMatrix(matrix: Matrix, series: Series, solve: (model: Model) => Answer): SeriesResult {
  const { read, options, objective, alpha } = series;
  series.places ??= placesOf(read);
  const { sessions, ...remarks } = readMatrixOf(matrix, read, series.places, options);
  if (alpha !== undefined) for (const session of sessions) session.alpha = alpha;
  if (dropPriorities(sessions, objective)) remarks.notes.unshift(`${matrix.name}: ${PRIORITIES_DROPPED}`);
  const problem = readProblem({ objective, ...read.network, sessions });
  const answer = solve(problem.model);
  const all = { ...answer.shape, ...totalsOf(problem.model, answer) };
  return {
    ...remarks,
    status: all.status,
    figures: SERIES_FIGURES.map((name) => (all[name] === Infinity ? undefined : all[name])),
    json: series.json ? printable(JSON.stringify(new LazySolution(problem, answer))) : undefined,
  };
}
