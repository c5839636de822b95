// What the page asks of its workers.
import type { Method, PathResult, Problem, Progress } from "fairflow";
import type { ReadOptions, ReadResult } from "fairflow/formats";
import type { Layout } from "../../../src/analysis/drawing/placement.js";
import type { Verdict } from "../../../src/analysis/verdict.js";
import type { Unit } from "../../../src/analysis/words.js";

/** A solution without its per-session objects, which would be slow to pass for a large problem. */
export interface Digest {
  status: string;
  verdict: Verdict;
  milliseconds: number;
  rates: Float64Array;
  loads: Float64Array;
  prices: Float64Array;
}

export interface Trace {
  method: Method;
  /** The status, or why the method cannot run. */
  outcome: string;
  points: { iteration: number; gap: number }[];
}

export interface Jobs {
  read(input: { files: File[]; options: ReadOptions }): ReadResult;
  solve(input: { problem: Problem; warm: boolean; unit: Unit }): Digest;
  layOut(network: Problem): Layout | undefined;
  /** These two refer to the last solution. */
  paths(session: number): PathResult[];
  solutionFile(input: null): Blob;
  trace(problem: Problem): Trace[];
  race(problem: Problem): { wasm: number; ts: number; iterations: number };
}

export type ToWorker = { id: number; name: keyof Jobs; input: unknown } | { cancel: number };

export type FromWorker = { id: number } & ({ result: unknown } | { error: string } | { progress: Progress });
