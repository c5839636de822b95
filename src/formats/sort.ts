// Which file, or which sheet of a workbook, holds the links, the demands and the nodes.
import { FairflowError } from "../errors.js";
import { Source } from "./text/source.js";
import type { Holding, Known, OpenFile } from "./types.js";

const NAMES: [Holding, RegExp][] = [
  ["demands", /demand|traffic|trips|sessions|flows|\b(od|tm)\b/i],
  ["links", /link|edge|circuit|capacit|topology|network|arcs|trunk/i],
  ["nodes", /node|site|router|cities|location|\bpops?\b/i],
];

const isSheet = ({ source }: OpenFile): boolean => source.title !== undefined;

/** What a sheet's name says that it holds. */
const hintOf = ({ source }: OpenFile): Holding | undefined =>
  NAMES.find(([, words]) => words.test(source.title ?? ""))?.[0];

/** Whether a matrix's name or its titles say that it is of capacities. */
const isOfCapacities = (file: OpenFile): boolean =>
  Boolean(file.isMatrix) &&
  (hintOf(file) === "links" ||
    /capacit|bandwidth|adjacen/i.test(`${file.source.name} ${file.source.text.slice(0, 100)}`));

function refuseExtra(extra: OpenFile, beside: OpenFile): never {
  extra.source.fail(
    undefined,
    `is one table too many, beside ${beside.source.name}. Give one network and one table of demands; for many, use fairflow series.`,
  );
}

/** Of sheets whose headings could be either, the network is the one that has all the other's nodes. */
function widest(open: OpenFile[]): OpenFile | undefined {
  if (open.length < 2 || !open.every(isSheet)) return open[0];
  const ends = open.map((file) => new Set(file.ends?.()));
  const covering = open.filter((_, i) => ends.every((other) => [...other].every((name) => ends[i].has(name))));
  const [chosen = open[0]] = covering;
  if (covering.length !== 1)
    chosen.source.warn(
      'was taken for the network, though another sheet could be. Name the sheets "Links" and "Demands".',
    );
  return chosen;
}

function findLinks(tables: OpenFile[], hasDemands: boolean): OpenFile | undefined {
  const sure = tables.filter(({ holds }) => holds === "links");
  const open = tables.filter((file) => !file.holds && !(isSheet(file) && hintOf(file) === "demands"));
  const isNamed = (file: OpenFile): boolean => hintOf(file) === "links";
  const clear = open.filter((file) => !(isSheet(file) && file.isVague));
  const listed = sure.find(isNamed) ?? sure[0] ?? open.find(isNamed) ?? widest(clear.length > 0 ? clear : open);
  const stated = tables.find(isOfCapacities);
  if (listed && !(stated && isSheet(listed) && listed.isVague)) return listed;
  const matrix =
    stated ??
    (tables.length > 1 || hasDemands ? tables.find((file) => file.isMatrix && hintOf(file) !== "demands") : undefined);
  if (matrix && !stated)
    matrix.source.warn(
      'was taken for the capacities, since no file lists links. If so, write "capacity" in its corner.',
    );
  return matrix;
}

/** The links and any nodes, and the `others`. `hasDemands` says that those come from elsewhere. */
export function sortFiles(
  opened: OpenFile[],
  hasDemands: boolean,
): { links: OpenFile; nodes?: OpenFile; others: OpenFile[] } {
  const isNodes = (file: OpenFile): boolean =>
    file.holds === "nodes" &&
    !(isSheet(file) && file.isVague && hintOf(file) !== "nodes" && !/lat/i.test(file.source.text.slice(0, 200)));
  const [nodes, moreNodes] = opened.filter(isNodes).sort((a, b) => Number(a.isVague) - Number(b.isVague));
  if (moreNodes && !(isSheet(moreNodes) && moreNodes.isVague)) refuseExtra(moreNodes, nodes);
  const tables = opened.filter(({ holds }) => holds !== "nodes");
  const [{ source, holds }] = tables.length > 0 ? tables : opened;
  const links =
    findLinks(tables, hasDemands) ??
    source.fail(undefined, `holds ${holds ?? "demands"} but no links. Give the network's file as well.`);
  return { links, nodes, others: opened.filter((file) => file !== links && file !== nodes) };
}

/** Whether a sheet's headings or its name say so, or else it reads as demands between the network's nodes. */
export function mayHoldDemands(file: OpenFile, known: Known): boolean {
  const hint = hintOf(file);
  if (
    file.holds === "links" ||
    file.holds === "nodes" ||
    (hint === "links" && (file.holds !== "demands" || file.isMatrix))
  )
    return false;
  return !file.isVague || (hint === "demands" && /\d/.test(file.source.text)) || isReadable(file, known);
}

function isReadable({ source, reopen }: OpenFile, known: Known): boolean {
  try {
    const { demands = [], byPosition } =
      reopen?.(new Source({ name: source.name, content: source.text })).read("demands", known) ?? {};
    return demands.length > 0 && (byPosition === true || demands.every((own) => known.isName(String(own.source))));
  } catch (error) {
    if (error instanceof FairflowError) return false;
    throw error;
  }
}

/** The one table of demands among the others. A file of its own goes before any sheet, and a sheet that says what it is before one that does not. */
export function findDemands(others: OpenFile[], known: Known): OpenFile | undefined {
  const files = others.filter((file) => !isSheet(file));
  const extraLinks = others.filter((file) => file.holds === "links" && isSheet(file));
  const sheets = files.length > 0 ? [] : others.filter((file) => mayHoldDemands(file, known));
  const clear = sheets.filter((file) => !file.isVague || hintOf(file) === "demands");
  const [demands, more] = [...files, ...(clear.length > 0 ? clear : sheets), ...extraLinks];
  if (more) refuseExtra(more, demands);
  return demands;
}
