// Which node a name in a file of demands stands for. A whole file is matched one way.
import type { NodeId } from "../problem/types.js";
import { show, suggestion } from "../text.js";
import type { Source } from "./source.js";
import type { ReadOptions, Where } from "./types.js";

/** A name without the differences that typing and saving bring: letter case, spacing, and how accents are encoded. */
export function folded(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

const NUMBER = /^-?\d+(\.\d*)?(e[+-]\d+)?$/i;

export const isNumeric = (name: NodeId): boolean => typeof name === "number" || NUMBER.test(name);

/** "2" for "2.0" and "2.0e+00", as numerical programs write a whole number. Any other name stays as it is. */
export function wholeName(name: string): string {
  return name.includes(".") && NUMBER.test(name) && Number.isSafeInteger(Number(name)) ? String(Number(name)) : name;
}

interface Way {
  by: "id" | "label";
  isFolded: boolean;
  names: string[];
  /** The nodes that the name could be. */
  find(name: string): NodeId[] | undefined;
}

function wayOf(by: Way["by"], isFolded: boolean, entries: [name: string, id: NodeId][]): Way {
  let index: Map<string, NodeId[]> | undefined;
  let keyOf = (name: string): string => name;
  const find = (name: string): NodeId[] | undefined => {
    if (!index) {
      if (isFolded) keyOf = entries.every(([own]) => isNumeric(own)) ? wholeName : folded;
      index = new Map();
      for (const [own, id] of entries) if (!index.get(keyOf(own))?.push(id)) index.set(keyOf(own), [id]);
    }
    return index.get(keyOf(name));
  };
  return { by, isFolded, names: entries.map(([name]) => name), find };
}

export class NodeNames {
  /** By id and by label, each to the letter and then without regard to case or to ".0". */
  private readonly ways: Way[][];

  /** A node without a label has its id for one. */
  constructor(ids: NodeId[], labels: Map<string, string>) {
    const lists = {
      id: ids.map((id): [string, NodeId] => [String(id), id]),
      label: ids.map((id): [string, NodeId] => [labels.get(String(id)) ?? String(id), id]),
    };
    const kinds = labels.size > 0 ? (["id", "label"] as const) : (["id"] as const);
    this.ways = kinds.map((by) => [false, true].map((isFolded) => wayOf(by, isFolded, lists[by])));
  }

  isName(text: string): boolean {
    return this.ways.some((ways) => findBy(ways, text));
  }

  /** The node for each of the `used` names, given with where each first stands. `others` are those of zero demands. */
  match(source: Source, used: Map<string, Where>, others: Set<string>, by?: ReadOptions["names"]): Map<string, NodeId> {
    const allowed = this.ways.length > 1 && by ? this.ways.filter(([way]) => way.by === by) : this.ways;
    const misses = (ways: Way[], names: Iterable<string>): number =>
      [...names].filter((name) => !findBy(ways, name)).length;
    const scores = allowed.map(
      (ways) => misses(ways, used.keys()) * (1 + others.size) + (allowed.length > 1 ? misses(ways, others) : 0),
    );
    const [ways, rival] = allowed.filter((_, i) => scores[i] === Math.min(...scores));
    const nodes = new Map<string, NodeId>();
    for (const [name, where] of used) {
      const [only, other] = findBy(ways, name) ?? this.refuse(source, name, where, ways[0]);
      const theirs = rival && findBy(rival, name)?.[0];
      if (other !== undefined)
        source.fail(where, `${show(name)} could be node ${show(only)} or ${show(other)}. Name the nodes by their ids.`);
      if (theirs !== undefined && theirs !== only) {
        source.fail(
          where,
          `${show(name)} is the id of one node and the label of node ${show(theirs)}, and all the names fit both ways. Choose with --names id or --names label.`,
        );
      }
      if (!ways[0].find(name)) source.tally("matched # to nodes without regard to case or to a final .0.", "name");
      nodes.set(name, only);
    }
    if (ways[0].by === "label") source.tally("matched # to nodes by label.", "name", used.size);
    return nodes;
  }

  private refuse(source: Source, name: string, where: Where, { by, names }: Way): never {
    const other = by === "id" ? "label" : "id";
    if (this.isName(name))
      source.fail(
        where,
        `${show(name)} is a node's ${other}, but this file is read by ${by}. Name all the nodes one way, which --names chooses.`,
      );
    source.fail(
      where,
      `the network has no node ${show(name)}.${suggestion(name, names) || " Check that the two files belong together."}`,
    );
  }
}

const findBy = ([exact, loose]: Way[], name: string): NodeId[] | undefined => exact.find(name) ?? loose.find(name);
