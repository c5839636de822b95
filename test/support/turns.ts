// Solves below the public API, to see which engines run and why each ends.
import { loadKernel } from "../../src/kernel/kernel.js";
import { runToEnd } from "../../src/kernel/slices.js";
import { readProblem } from "../../src/problem/read.js";
import { readOptions } from "../../src/solver/options.js";
import { runMethod } from "../../src/solver/run.js";
import { LazySolution } from "../../src/solver/solution.js";
import { readWarmStart } from "../../src/solver/warm-start.js";

const kernel = await loadKernel();

/** `engines` stand in for the usual ones. Each turn reads "engine: reason". */
export function solveWithTurns(problem, options = {}, engines = undefined) {
  const turns = [];
  const named = readProblem(problem);
  const warm = options.warmStart && readWarmStart(options.warmStart, named);
  const task = { model: named.model, settings: readOptions(options, "wasm"), warm, began: performance.now() };
  const solution = LazySolution.of(named, runToEnd(runMethod(kernel, { ...task, turns, engines })));
  const turnsOf = (kind) =>
    turns.filter((turn) => turn.subproblem === kind).map((turn) => `${turn.engine}: ${turn.reason}`);
  return { solution, turnsOf, work: turns.reduce((sum, { work }) => sum + work, 0) };
}

/** Runs an engine to a gap of 0.05 only, and makes it end for that reason. */
export function* endRoughly(run, job, from, reason) {
  const { incumbent, settings } = job;
  incumbent.tolerance = 0.05;
  const ending = yield* run({ ...job, settings: { ...settings, tolerance: 0.05 }, hasSuccessor: () => false }, from);
  Object.assign(incumbent, { tolerance: settings.tolerance, isPostsolved: false });
  return { ...ending, reason };
}

export const engineNames = ({ engines }) => engines.map(({ engine }) => engine);
