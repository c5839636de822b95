// Problem JSON, and NetworkX's node-link JSON.
import { FairflowError } from "../../errors.js";
import { isId, isRecord } from "../../problem/checks.js";
import { readProblem } from "../../problem/read.js";
import type { NodeId, Problem } from "../../problem/types.js";
import { messageOf, printable, show } from "../../text.js";
import type { Source } from "../source.js";
import type { Draft, DraftDemand } from "../types.js";
import { type Attributes, draftNode, EdgeReader } from "./attributes.js";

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

export function isNodeLink(json: unknown): boolean {
  if (!isRecord(json) || "sessions" in json) return false;
  const [link] = Array.isArray(json.links) ? json.links : [];
  return "edges" in json || "directed" in json || (isRecord(link) && "source" in link);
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
  return { problem: problem as Problem, demands: problem === json ? [] : undefined };
}

export function readNodeLink(source: Source, json: unknown): Draft {
  if (!isRecord(json))
    source.fail(undefined, `holds ${show(json)}, but node-link JSON is an object with nodes and links.`);
  const records = (key: string): [Attributes, string][] => {
    const list = json[key];
    if (!Array.isArray(list)) source.fail(key, `must be a list, but is ${show(list)}.`);
    return list.map((item, i) => {
      if (!isRecord(item)) source.fail(`${key}[${i}]`, `must be an object, but is ${show(item)}.`);
      return [new Map(Object.entries(item).map(([name, value]) => [name.toLowerCase(), value])), `${key}[${i}]`];
    });
  };
  const idAt = (attributes: Attributes, name: string, where: string): NodeId => {
    const id = attributes.get(name);
    if (isId(id)) return id;
    // NetworkX also has tuples and floats for nodes, as in its grid graphs.
    if (Array.isArray(id) || typeof id === "number") return JSON.stringify(id);
    source.fail(`${where}.${name}`, `must be a string or a number, but is ${show(id)}.`);
  };
  const { directed = false } = json;
  if (typeof directed !== "boolean") source.fail("directed", `must be true or false, but is ${show(directed)}.`);
  if (json.directed === undefined) source.note('does not say "directed", and was read as undirected.');
  if ("edges" in json && "links" in json) source.fail(undefined, 'has both "links" and "edges". Keep one of them.');
  const edges = new EdgeReader(source);
  return {
    nodes:
      json.nodes === undefined
        ? undefined
        : records("nodes").map(([node, where]) => draftNode(idAt(node, "id", where), node, where)),
    links: records("edges" in json ? "edges" : "links").map(([link, where]) =>
      edges.read(idAt(link, "source", where), idAt(link, "target", where), directed, link, where),
    ),
    demands: readDemandTable(source, isRecord(json.graph) ? json.graph.demands : undefined),
  };
}

/** TopoHub's `graph.demands[source][target]`. */
function readDemandTable(source: Source, table: unknown): DraftDemand[] {
  const entriesOf = (value: unknown, where: string): [string, unknown][] =>
    isRecord(value)
      ? Object.entries(value)
      : source.fail(where, `must be an object keyed by node, but is ${show(value)}.`);
  return entriesOf(table ?? {}, "graph.demands").flatMap(([from, row]) => {
    const rowPlace = `graph.demands[${show(from)}]`;
    return entriesOf(row, rowPlace).map(([destination, value]) => {
      const where = `${rowPlace}[${show(destination)}]`;
      if (typeof value !== "number") source.fail(where, `must be a number, but is ${show(value)}.`);
      return { source: from, destination, value, where };
    });
  });
}
