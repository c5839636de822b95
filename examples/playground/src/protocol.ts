// What the page asks of its workers.
import type { PathResult, Problem, Progress, SolveOptions } from "fairflow";
import type { ReadOptions, ReadResult } from "fairflow/formats";
import type { Layout } from "../../../src/analysis/drawing/placement.js";
import type { Verdict } from "../../../src/analysis/verdict.js";
import type { Unit } from "../../../src/analysis/words.js";

export type Choice = Pick<SolveOptions, "method" | "scheme" | "splittingAlpha" | "momentum">;

/** Whether the method is one of the paper's, whose steps are kept. */
export const hasSteps = ({ method }: Choice): boolean => method === "distributed-newton" || method === "subgradient";

export interface Figures {
  rates: Float64Array;
  loads: Float64Array;
  prices: Float64Array;
}

/** Where one of the paper's methods stood after an iteration. A round of `subgradient` counts as a sweep. */
export interface Step {
  iteration: number;
  sweeps: number;
  gap: number;
}

/** A solution without its per-session objects, which would be slow to pass for a large problem. */
export interface Digest extends Figures {
  status: string;
  verdict: Verdict;
  milliseconds: number;
  steps: Step[];
}

export interface Trace {
  name: string;
  /** The status, or why the method cannot run. */
  outcome: string;
  steps: Step[];
}

export interface Jobs {
  read(input: { files: File[]; options: ReadOptions }): ReadResult;
  solve(input: { problem: Problem; warm: boolean; unit: Unit; choice: Choice }): Digest;
  stopAt(input: { problem: Problem; choice: Choice; iteration: number }): Figures;
  layOut(network: Problem): Layout | undefined;
  /** These two refer to the last solution. */
  paths(session: number): PathResult[];
  solutionFile(input: null): Blob;
  trace(problem: Problem): Trace[];
  race(problem: Problem): { wasm: number; ts: number; iterations: number };
}

export type ToWorker = { id: number; name: keyof Jobs; input: unknown } | { cancel: number };

export type FromWorker = { id: number } & ({ result: unknown } | { error: string } | { progress: Progress });
