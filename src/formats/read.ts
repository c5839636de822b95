import { badOption } from "../errors.js";
import { isRecord, isWeight, WEIGHT } from "../problem/checks.js";
import { counted, show, suggestion } from "../text.js";
import { type OpenFile, openFile } from "./detect.js";
import { buildNetwork } from "./network.js";
import { allPairs, buildSessions } from "./sessions.js";
import { Source } from "./source.js";
import { FORMATS, type InputFile, type ReadOptions, type ReadResult } from "./types.js";

const oneOf = (...values: readonly unknown[]): [(value: unknown) => boolean, string] => [
  (value) => values.includes(value),
  `one of ${values.map(show).join(", ")}`,
];

const RULES: Record<keyof ReadOptions, [(value: unknown) => boolean, string]> = {
  format: oneOf(...FORMATS),
  demands: oneOf("cap", "weight", "both"),
  defaultCapacity: [isWeight, WEIGHT],
  allPairs: oneOf(true, false),
  undirected: oneOf(true, false),
  decimal: oneOf(".", ","),
};

function checkArguments(files: InputFile[], options: ReadOptions): void {
  if (files.length < 1 || files.length > 2)
    badOption("files", `must be a network and at most one file of demands, but are ${counted(files.length, "file")}.`);
  for (const file of files) {
    const isContent = typeof file?.content === "string" || typeof file?.content?.byteLength === "number";
    if (!isContent || typeof file.name !== "string")
      badOption("files", "each must be { name, content }, with the content as bytes or a string.");
  }
  if (!isRecord(options)) badOption("options", `must be an object, but is ${show(options)}.`);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, key))
      badOption("options", `unknown key ${show(key)}.${suggestion(key, Object.keys(RULES))}`);
    const [test, what] = RULES[key as keyof ReadOptions];
    if (value !== undefined && !test(value)) badOption(key, `must be ${what}, but is ${show(value)}.`);
  }
  if (options.allPairs && files.length === 2)
    badOption("--all-pairs", "takes the place of a file of demands. Give only one of them.");
}

/** Reads a network, and perhaps a second file with its demands, in either order. */
export function readNetwork(input: InputFile | InputFile[], options: ReadOptions = {}): ReadResult {
  const files = Array.isArray(input) ? input : [input];
  checkArguments(files, options);
  const opened = files.map((file, i) => openFile(new Source(file), i === 0 ? options.format : undefined));
  const isSwapped =
    opened.length === 2 &&
    opened[1].holds !== "demands" &&
    (opened[0].holds === "demands" || (!opened[0].holds && opened[1].holds));
  const [first, second]: (OpenFile | undefined)[] = isSwapped ? opened.reverse() : opened;
  const { source, format, holds, read } = first as OpenFile;
  if (holds === "demands") source.fail(undefined, "holds demands but no links. Give the network's file as well.");

  const draft = read("links", options);
  const network = buildNetwork(source, draft, options);
  const own = draft.problem?.sessions ?? draft.demands ?? [];
  if (options.allPairs || second) source.tally("replaced its own #.", "demand", own.length);
  let sessions = draft.problem?.sessions ?? [];
  if (options.allPairs) sessions = allPairs(source, network);
  else if (second) {
    const demands = second.format === "csv" && second.holds === "links" ? {} : second.read("demands", options);
    if (!demands.demands?.length)
      second.source.fail(
        undefined,
        `holds no demands, but a network, as ${source.name} does. Give one network and one file of demands.`,
      );
    sessions = buildSessions(second.source, demands, network, options);
  } else if (draft.problem ? !draft.demands : own.length === 0) {
    source.fail(undefined, "has no demands. Give a DEMANDS file as the second argument, or use --all-pairs.");
  } else if (!draft.problem) sessions = buildSessions(source, draft, network, options);
  if (options.demands && (options.allPairs || (draft.problem && !second))) {
    source.note("has no demand values here, so --demands changed nothing.");
  }
  if (options.undirected && sessions.some(({ paths }) => paths))
    badOption("--undirected", "would renumber the links that the sessions' paths name.");
  const objective = draft.problem?.objective;
  return {
    problem: { ...(objective && { objective }), ...network, sessions },
    format,
    notes: opened.flatMap((file) => file.source.notes),
  };
}
