// The work that a thread does for a batch: a chunk of items in, and one result or one fault for each out.
import { FairflowError } from "../errors.js";
import { parseJson } from "../formats/graphs/json.js";
import { Source } from "../formats/text/source.js";
import type { Status } from "../kernel/budget.js";
import type { Kernel } from "../kernel/kernel.js";
import { runToEnd } from "../kernel/slices.js";
import type { Settings } from "../methods/settings.js";
import { MODEL, type Model, type ModelShape } from "../problem/model.js";
import { readProblem } from "../problem/read.js";
import { applyScenario } from "../problem/scenario.js";
import type { Answer, AnswerShape } from "../solver/answer.js";
import { runMethod } from "../solver/run.js";
import { LazySolution } from "../solver/solution.js";
import { printable } from "../text.js";
import { attempt, type Fault, isFault, LINE, type Packed, pack, unpack } from "./messages.js";

const [decoder, encoder] = [new TextDecoder(), new TextEncoder()];

/** `scale` multiplies the demands. */
type LineShape = { size: number; scale?: number };
type Line = { shape: LineShape; bytes: Uint8Array };

function solveModel(kernel: Kernel, model: Model, settings: Settings): Answer {
  return runToEnd(runMethod(kernel, { model, settings, began: performance.now() }));
}

function parseLine(line: string): unknown {
  if (line.includes("\uFFFD")) throw new FairflowError("invalid-file", "text", "is not UTF-8. Save the file as UTF-8.");
  try {
    return parseJson(new Source({ name: "JSON", content: line }));
  } catch (error) {
    throw error instanceof FairflowError ? new FairflowError(error.code, "JSON", error.reason) : error;
  }
}

export const BATCH_TASKS = {
  models(kernel: Kernel, settings: Settings, input: Packed<ModelShape | Fault>): Packed<AnswerShape | Fault> {
    const models = unpack(input, MODEL);
    return pack(models.map((model) => (isFault(model) ? model : attempt(() => solveModel(kernel, model, settings)))));
  },

  /** Lines of problem JSON to lines of solution JSON, both as bytes: the text costs as much as a small solve. */
  lines(
    kernel: Kernel,
    settings: Settings,
    input: Packed<LineShape | Fault>,
  ): Packed<{ size: number; status: Status } | Fault> {
    const solveLine = (line: Line): { shape: { size: number; status: Status }; bytes: Uint8Array } => {
      const problem = readProblem(parseLine(decoder.decode(line.bytes)));
      const { scale } = line.shape;
      if (scale)
        problem.model = applyScenario(problem.model, { maxRates: problem.model.maxRate.map((own) => own * scale) });
      const solution = LazySolution.of(problem, solveModel(kernel, problem.model, settings));
      const bytes = encoder.encode(`${printable(JSON.stringify(solution))}\n`);
      return { shape: { size: bytes.length, status: solution.status }, bytes };
    };
    const lines = unpack<LineShape, Line>(input, LINE);
    return pack(lines.map((line) => (isFault(line) ? line : attempt(() => solveLine(line)))));
  },
};
