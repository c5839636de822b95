// The work that a thread does: a chunk of items in, and one result or one fault for each out.

import { type ErrorCode, FairflowError } from "../errors.js";
import { parseJson } from "../formats/graphs/json.js";
import { Source } from "../formats/source.js";
import type { Status } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { runToEnd } from "../kernel/slices.js";
import type { WarmPoint } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { MODEL, type Model, type ModelShape } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import type { Answer, AnswerShape } from "../solver/answer.js";
import { runMethod } from "../solver/run.js";
import { LazySolution } from "../solver/solution.js";
import { messageOf, printable } from "../text.js";

/** An error as data, which keeps its parts between threads. */
export interface Fault {
  fault: [code: ErrorCode, place: string, reason: string];
}

export function faultOf(error: unknown): Fault {
  return {
    fault:
      error instanceof FairflowError
        ? [error.code, error.place, error.reason]
        : ["worker-failed", "worker", messageOf(error)],
  };
}

export function isFault(value: object): value is Fault {
  return "fault" in value;
}

/** Models or answers, end to end in one buffer that can be moved between threads. */
export interface Packed<Shape> {
  shapes: Shape[];
  buffer: ArrayBuffer;
}

export function pack<Shape extends object>(
  items: (Fault | { shape: Shape; bytes: Uint8Array })[],
): Packed<Shape | Fault> {
  const bytes = new Uint8Array(items.reduce((sum, item) => sum + (isFault(item) ? 0 : item.bytes.length), 0));
  let offset = 0;
  const shapes = items.map((item) => {
    if (isFault(item)) return item;
    bytes.set(item.bytes, offset);
    offset += item.bytes.length;
    return item.shape;
  });
  return { shapes, buffer: bytes.buffer };
}

export function unpack<Shape extends object, Item>(
  { shapes, buffer }: Packed<Shape | Fault>,
  kind: { size(shape: Shape): number; create(shape: Shape, bytes: Uint8Array): Item },
): (Item | Fault)[] {
  let offset = 0;
  return shapes.map((shape) => {
    if (isFault(shape)) return shape;
    const start = offset;
    offset += kind.size(shape);
    return kind.create(shape, new Uint8Array(buffer, start, offset - start));
  });
}

function attempt<Result>(work: () => Result): Result | Fault {
  try {
    return work();
  } catch (error) {
    return faultOf(error);
  }
}

function solveModel(kernel: Kernel, model: Model, settings: Settings, warm?: WarmPoint): Answer {
  return runToEnd(runMethod(kernel, { model, settings, warm, began: performance.now() }));
}

function parseLine(line: string): unknown {
  if (line.includes("\uFFFD")) throw new FairflowError("invalid-file", "text", "is not UTF-8. Save the file as UTF-8.");
  try {
    return parseJson(new Source({ name: "JSON", content: line }));
  } catch (error) {
    throw error instanceof FairflowError ? new FairflowError(error.code, "JSON", error.reason) : error;
  }
}

export const TASKS = {
  models(kernel: Kernel, settings: Settings, input: Packed<ModelShape | Fault>): Packed<AnswerShape | Fault> {
    return pack(
      unpack(input, MODEL).map((model) =>
        isFault(model) ? model : attempt(() => solveModel(kernel, model, settings)),
      ),
    );
  },

  /** Problem JSON to solution JSON. Parsing and printing cost as much as a small solve, so they are done here too. */
  lines(kernel: Kernel, settings: Settings, lines: string[]): ({ status: Status; json: string } | Fault)[] {
    return lines.map((line) =>
      attempt(() => {
        const problem = readProblem(parseLine(line));
        const solution = new LazySolution(problem, solveModel(kernel, problem.model, settings));
        return { status: solution.status, json: printable(JSON.stringify(solution)) };
      }),
    );
  },

  failures(
    kernel: Kernel,
    settings: Settings,
    { shape, bytes, warm, cases }: { shape: ModelShape; bytes: Uint8Array; warm?: WarmPoint; cases: number[][] },
  ): (AnswerShape | Fault)[] {
    return cases.map((links) =>
      attempt(() => {
        const model = MODEL.create(shape, bytes);
        for (const l of links) model.capacity[l] = 0;
        return solveModel(kernel, model, settings, warm).shape;
      }),
    );
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[2];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export interface Request<Name extends TaskName = TaskName> {
  name: Name;
  backend: Kernel["backend"];
  settings: Settings;
  input: TaskInput<Name>;
}

export interface Reply<Name extends TaskName = TaskName> {
  output: TaskOutput<Name>;
  milliseconds: number;
}

/** Where requests run: threads on this machine, or workers behind a queue. */
export interface Executor {
  /** How many chunks to keep under way, and the milliseconds of work to put in each. */
  readonly window: number;
  readonly chunkTime: number;
  run<Name extends TaskName>(request: Request<Name>): Promise<Reply<Name>>;
  close(): Promise<void>;
}
