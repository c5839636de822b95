// Which way each link runs, by a column or an attribute.
import type { NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import type { Source } from "../text/source.js";
import type { Where } from "../types.js";
import type { Meaning } from "./headings.js";

/** 1 is forwards, −1 backwards and 0 both. */
export type Way = -1 | 0 | 1;

const WORDS: [RegExp, Way][] = [
  [/^(directed|one.?way|uni.?directional|forwards?|simplex|ab|ft|-+>|→)$/i, 1],
  [/^(undirected|mutual|two.?way|bi.?directional|both|both.?ways|(full.?)?duplex|<-+>|↔)$/i, 0],
  [/^(reversed?|backwards?|ba|tf|<-+|←)$/i, -1],
];

const wordWay = (text: string): Way | undefined => WORDS.find(([words]) => words.test(text))?.[1];

function flagWay(text: string, whenTrue: Way): Way | undefined {
  if (/^(true|yes|y|t|1(\.0)?)$/i.test(text)) return whenTrue;
  if (/^(false|no|n|f|0(\.0)?)$/i.test(text)) return (1 - whenTrue) as Way;
  return whenTrue === 1 && /^-1(\.0)?$/.test(text) ? -1 : wordWay(text);
}

export interface Directions extends Meaning {
  name: string;
  texts: string[];
  whereOf(i: number): Where;
  /** Whether 1, 0 and −1 are known to be codes of a way, as in models of roads. */
  isCoded?: boolean;
}

/** A way for each text, or nothing for a blank one. Nothing at all, and perhaps a warning, if they are of something else. */
export function readWays(source: Source, given: Directions): (Way | undefined)[] | undefined {
  const { role, rank, name, texts, whereOf, isCoded = false } = given;
  const wayOf = (text: string): Way | undefined => {
    if (role !== "direction") return flagWay(text, role === "directed" ? 1 : 0);
    return (isCoded || rank < 1) && rank < 2 && /^(-?1|0)(\.0)?$/.test(text) ? (Number(text) as Way) : wordWay(text);
  };
  const ways = texts.map(wayOf);
  const odd = texts.findIndex((text, i) => text !== "" && ways[i] === undefined);
  if (odd < 0) return ways.some((way) => way !== undefined) ? ways : undefined;
  if (/^((un)?directed|bidirectional)$/i.test(name))
    source.fail(whereOf(odd), `${show(name)} is ${show(texts[odd])}. Write true or false.`);
  // A "type" is mostly of something else.
  if (rank < 2 || ways.some((way) => way !== undefined))
    source.warn(
      `ignored ${show(name)}, which is ${show(texts[odd])} at ${source.place(whereOf(odd))}. If it tells which way links run, write forward, reverse or both.`,
    );
  return undefined;
}

type Ends = { from: NodeId; to: NodeId };

/** Whether there are links, and the reverse of each is among them. */
export function haveReverses(links: Ends[]): boolean {
  const listed = new Set(links.map(({ from, to }) => `${from}\n${to}`));
  return links.length > 0 && links.every(({ from, to }) => listed.has(`${to}\n${from}`));
}

/** OpenStreetMap's tools list a two-way street once for each way, and call both rows two-way. Each is then one link. */
export function areListedBothWays({ role, rank }: Meaning, links: Ends[], ways: (Way | undefined)[]): boolean {
  const isOneWayFlag = role === "directed" && rank >= 1;
  return isOneWayFlag && haveReverses(links.filter((_, i) => ways[i] === 0));
}
