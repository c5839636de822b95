// Problem JSON.
import { FairflowError } from "../../errors.js";
import { isRecord } from "../../problem/checks.js";
import { readProblem } from "../../problem/read.js";
import { withLists } from "../../problem/rows.js";
import type { Problem } from "../../problem/types.js";
import { messageOf, printable } from "../../text.js";
import type { Source } from "../text/source.js";
import type { Draft } from "../types.js";

/** Checks the nesting, and returns whether every bracket and string is closed. */
function scanBrackets(source: Source): boolean {
  const { text } = source;
  let depth = 0;
  let line = 1;
  let quoted = false;
  for (let i = 0; i < text.length; i++) {
    const c = text[i];
    if (c === "\n") line++;
    else if (c === '"') quoted = !quoted;
    else if (quoted) i += c === "\\" ? 1 : 0;
    else if (c === "[" || c === "{") source.refuseDepth(line, ++depth);
    else if (c === "]" || c === "}") depth--;
  }
  return depth <= 0 && !quoted;
}

export function parseJson(source: Source): unknown {
  const closed = scanBrackets(source);
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const message = messageOf(error);
    // Engines give either a position, or the text around the fault.
    const around = /, (?:\.\.\.)?"([\s\S]*)"(?:\.\.\.)? is not valid JSON/.exec(message)?.[1];
    const near = around === undefined ? -1 : source.text.indexOf(around);
    const position = Number(
      /position (\d+)/.exec(message)?.[1] ?? (near < 0 ? Infinity : near + Math.min(10, around?.length ?? 0)),
    );
    if (!closed && position >= source.text.trimEnd().length) {
      source.fail(
        source.lastLine,
        "the JSON ends before its brackets close. The file is cut short: get the whole file.",
      );
    }
    const cause = printable(message.replace(/ in JSON at .*| at position .*|, (\.\.\.)?"[\s\S]*/, ""));
    source.fail(
      Math.min(source.lineAt(position), source.lastLine),
      `${cause}. Mend the JSON there; it allows no comments, NaN or trailing commas.`,
    );
  }
}

export function readProblemJson(source: Source, json: unknown): Draft {
  if (isRecord(json) && "status" in json && "bound" in json)
    source.fail(undefined, "is a solution. Give the problem that it solves.");
  // A network alone is fine here: its demands can come from a second file.
  const problem = isRecord(json) && json.sessions === undefined ? { ...json, sessions: [] } : json;
  try {
    readProblem(problem);
  } catch (error) {
    if (!(error instanceof FairflowError)) throw error;
    const code = error.code === "too-large" ? error.code : "invalid-file";
    throw new FairflowError(code, source.place(error.place), error.reason);
  }
  return {
    problem: withLists(problem as Problem),
    demands: problem === json ? [] : undefined,
    hasCapacityUnit: (problem as Problem).unit !== undefined,
  };
}
