// From files to a problem: which file is which, and the steps in their order.
import { badOption } from "../errors.js";
import type { NodeId, Problem, Session } from "../problem/types.js";
import { checkArguments } from "./arguments.js";
import { openFiles } from "./detect.js";
import { NodeNames } from "./steps/names.js";
import { buildNetwork, type Network } from "./steps/network.js";
import { allPairs, buildSessions, type Places, scaleDemands } from "./steps/sessions.js";
import { placeZones } from "./steps/zones.js";
import type { Source } from "./text/source.js";
import type { CostKind, Draft, Format, InputFile, OpenFile, ReadOptions, ReadResult } from "./types.js";

/** A network, ready for demands. It is plain data, and can cross to a thread. */
export interface ReadNetwork {
  network: Network;
  /** Every node of the file, in its order. */
  ids: NodeId[];
  format: Format;
  hasUnit: boolean;
  /** A middling capacity of those that the file gives. */
  typical?: number;
  zones?: Map<string, NodeId>;
  costs?: CostKind;
}

function typicalOf(values: (number | undefined)[]): number | undefined {
  const positive = Float64Array.from(values.filter((value) => value !== undefined && value > 0) as number[]).sort();
  return positive[positive.length >> 1];
}

/** Says which of the files is which. Sheets of a workbook that are neither are passed over. */
function sortFiles(opened: OpenFile[]): { links: OpenFile; demands?: OpenFile; nodes?: OpenFile } {
  const [nodes, ...moreNodes] = opened.filter(({ holds }) => holds === "nodes");
  const rest = opened.filter(({ holds }) => holds !== "nodes");
  const links =
    rest.find(({ holds }) => holds === "links") ??
    rest.find(({ holds }) => !holds) ??
    opened[0].source.fail(undefined, `holds ${opened[0].holds} but no links. Give the network's file as well.`);
  const [demands, ...more] = rest.filter((file) => file !== links);
  for (const { source } of [...more, ...moreNodes]) {
    source.fail(
      undefined,
      `is one table too many, beside ${(more.length > 0 ? demands : nodes).source.name}. Give one network and one table of demands; for many, use fairflow series.`,
    );
  }
  return { links, demands, nodes };
}

function readLinks(links: OpenFile, nodes: OpenFile | undefined, options: ReadOptions): ReadNetwork & { draft: Draft } {
  const draft = links.read("links");
  if (nodes && (draft.nodes ?? draft.problem))
    nodes.source.fail(undefined, `lists nodes, as ${links.source.name} does. Leave it out.`);
  const { nodes: listed = draft.nodes, zones } = nodes?.read("nodes") ?? {};
  const typical = typicalOf((draft.problem?.links ?? draft.links ?? []).map(({ capacity }) => capacity));
  const { network, ids } = buildNetwork(links.source, { ...draft, nodes: listed }, options, nodes?.source);
  const places = nodes && zones && !options.allPairs ? placeZones(nodes.source, zones, network) : undefined;
  const costs = network.links.some(({ cost = 1 }) => cost !== 1) ? (links.source.costs ?? {}) : links.source.costs;
  const hasUnit = Boolean(draft.hasCapacityUnit);
  return { network, ids, format: links.format, hasUnit, typical, zones: places, costs, draft };
}

export function placesOf({ network: { nodes = [] }, ids, zones }: ReadNetwork): Places {
  return {
    ids,
    zones,
    names: new NodeNames(
      ids,
      nodes.map(({ label }) => label),
    ),
  };
}

function warnOfUnits(source: Source, { hasUnit, typical }: ReadNetwork, draft: Draft, sessions: Session[]): void {
  const demand =
    hasUnit === Boolean(draft.hasDemandUnit) ? undefined : typicalOf(sessions.map(({ maxRate }) => maxRate));
  if (demand === undefined || typical === undefined) return;
  const [capacities, demands] = [typical, demand].map((value) =>
    value.toLocaleString("en-US", { maximumSignificantDigits: 3 }),
  );
  const sides = hasUnit
    ? `the capacities have a unit (typically ${capacities} bit/s), but the demands have none (typically ${demands})`
    : `the demands have a unit (typically ${demands} bit/s), but the capacities have none (typically ${capacities})`;
  source.warn(
    `${sides}. The bare numbers were taken as bit/s. If they are not, state their unit, as in a heading "… (Mbit/s)".`,
  );
}

/** The sessions of a file of demands. */
export function readDemands(file: OpenFile, read: ReadNetwork, places: Places, options: ReadOptions): Session[] {
  const draft =
    file.format === "csv" && file.holds === "links"
      ? {}
      : file.read("demands", { ids: places.ids, isName: (text) => places.names.isName(text), costs: read.costs });
  if (!draft.demands || (draft.demands.length === 0 && file.holds === "links")) {
    file.source.fail(
      undefined,
      "holds no demands, but a network, as the other file does. Give one network and one file of demands.",
    );
  }
  // SNDlib's networks and its series of matrices are in one unit, whichever of them says so.
  const isAlike =
    !read.hasUnit && [read.format, file.format].every((format) => format.startsWith("sndlib")) && draft.unitFactor;
  for (const demand of isAlike ? draft.demands : [])
    demand.value = (demand.value as number) / (draft.unitFactor as number);
  const sessions = buildSessions(file.source, draft, places, options);
  if (isAlike)
    file.source.warn("states a unit, but the network does not. Both were taken to be in that unit, and left in it.");
  else warnOfUnits(file.source, read, draft, sessions);
  return sessions;
}

export function remarksOf(opened: Pick<OpenFile, "source">[]): Pick<ReadResult, "notes" | "warnings"> {
  const warnings = opened.flatMap(({ source }) => source.warnings);
  return { notes: [...opened.flatMap(({ source }) => source.notes), ...warnings], warnings };
}

/** Reads a network alone, for demands to come. */
export function readBareNetwork(
  files: InputFile[],
  options: ReadOptions,
): ReadNetwork & Pick<ReadResult, "notes" | "warnings"> & Pick<Problem, "objective"> {
  checkArguments(files, options);
  const opened = files.flatMap((file) => openFiles(file, options, options.format));
  const { links, nodes } = sortFiles(opened);
  const { draft, ...read } = readLinks(links, nodes, options);
  return { ...read, ...remarksOf(opened), objective: draft.problem?.objective };
}

/** Reads a network, and perhaps a file with its demands and a table of its nodes, in any order. */
export function readNetwork(input: InputFile | InputFile[], options: ReadOptions = {}): ReadResult {
  const files = Array.isArray(input) ? input : [input];
  checkArguments(files, options);
  const opened = openAll(files, options);
  const { links, demands, nodes } = sortFiles(opened);
  const { source, format } = links;
  if (options.allPairs && demands && files.length > 1)
    badOption("--all-pairs", "takes the place of a file of demands. Give only one of them.");
  const read = readLinks(links, nodes, options);
  const { network, draft } = read;
  const own = draft.problem?.sessions ?? draft.demands ?? [];
  if (options.allPairs || demands) source.tally("replaced its own #.", "demand", own.length);
  let sessions = draft.problem?.sessions ?? [];
  if (options.allPairs) sessions = allPairs(source, read.ids);
  else if (demands) sessions = readDemands(demands, read, placesOf(read), options);
  else if (draft.problem ? !draft.demands : own.length === 0) {
    source.fail(undefined, "has no demands. Give a DEMANDS file as the second argument, or use --all-pairs.");
  } else if (!draft.problem) {
    sessions = buildSessions(source, draft, placesOf(read), {
      ...options,
      names: options.names ?? (draft.isById ? "id" : undefined),
    });
    warnOfUnits(source, read, draft, sessions);
  }
  if (options.demands && (options.allPairs || (draft.problem && !demands)))
    source.note("has no demand values here, so --demands changed nothing.");
  if (options.undirected && sessions.some(({ paths }) => paths))
    badOption("--undirected", "would renumber the links that the sessions' paths name.");
  const { objective, unit } = draft.problem ?? {};
  const problem = {
    ...(objective && { objective }),
    ...(unit && { unit }),
    ...network,
    sessions: scaleDemands(sessions, options),
  };
  const defaults = opened.flatMap((file) => file.source.defaults);
  return {
    problem,
    format,
    ...remarksOf(opened),
    ...(read.hasUnit && { unit: "bit/s" }),
    ...(defaults.length > 0 && { defaults }),
  };
}

/** A given format is the network's, so it passes over files that are plainly tables of demands or of nodes. */
function openAll(files: InputFile[], options: ReadOptions): OpenFile[] {
  const sniffed = files.map((file) => {
    try {
      return openFiles(file, options);
    } catch (error) {
      if (!options.format) throw error;
      return undefined;
    }
  });
  const isOther = (parts?: OpenFile[]): boolean =>
    files.length > 1 && Boolean(parts?.every(({ holds }) => holds === "demands" || holds === "nodes"));
  const network = options.format
    ? Math.max(
        0,
        sniffed.findIndex((parts) => !isOther(parts)),
      )
    : -1;
  return files.flatMap((file, i) =>
    i === network ? openFiles(file, options, options.format) : (sniffed[i] ?? openFiles(file, options)),
  );
}
