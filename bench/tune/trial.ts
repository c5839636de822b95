// One solve below the public API, where work is counted and engines can be switched off. Each variant bundles its own copy.
import { loadKernel } from "../../src/kernel/kernel.js";
import { runToEnd } from "../../src/kernel/slices.js";
import { readProblem } from "../../src/problem/read.js";
import { readOptions, type SolveOptions } from "../../src/solver/options.js";
import { runMethod } from "../../src/solver/run.js";
import { ENGINES } from "../../src/subproblems/engines.js";
import type { Turn } from "../../src/subproblems/solve.js";

export interface Trial {
  /** A status, or the message of an error. */
  ending: string;
  /** In about nanoseconds. It is the same on every run and every machine. */
  work: number;
  engines: string[];
  /** Two answers are the same if these are. */
  bytes?: Uint8Array;
}

export type Solve = (problem: unknown, options: SolveOptions) => Trial;

export async function createSolve(enginesOff: string[]): Promise<Solve> {
  const unknown = enginesOff.find((name) => !(name in ENGINES));
  if (unknown) throw new Error(`There is no engine "${unknown}". They are ${Object.keys(ENGINES).join(", ")}.`);
  const engines = Object.fromEntries(enginesOff.map((name) => [name, { suits: () => false }]));
  const kernel = await loadKernel();
  return (problem, options) => {
    const turns: Turn[] = [];
    let result: Pick<Trial, "ending" | "bytes">;
    try {
      const task = { model: readProblem(problem).model, settings: readOptions(options, "wasm"), began: 0 };
      const { shape, bytes } = runToEnd(runMethod(kernel, { ...task, turns, engines }));
      result = { ending: shape.status, bytes };
    } catch (error) {
      result = { ending: String(error) };
    }
    return {
      ...result,
      work: turns.reduce((sum, { work }) => sum + work, 0),
      engines: turns.map(({ engine }) => engine),
    };
  };
}
