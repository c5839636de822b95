// The sums over the network that set the method's scales. They may be several steps old without harm.
import type { NodeId } from "../../problem/types.js";
import { MOST_DESTINATIONS, type Note, UnexpectedNote, valuesOf } from "./frame.js";
import { compareIds } from "./local.js";
import type { Rounds, Tree } from "./tree.js";

/** A session's rate, and the price that it offers for more. That price becomes U′(rate). */
export interface Offer {
  destination: NodeId;
  rate: number;
  price: number;
}

/** Over the sessions to one destination: Σ rate, Σ rate × price and Σ rate / price. */
type Sums = [rate: number, gapScale: number, ratePerPrice: number];

export interface Census {
  links: number;
  sessions: number;
  /** Σ rate × price over all sessions. A gap is a share of this. */
  gapScale: number;
  /** Those that have a session with a route, in the same order at every node. */
  destinations: NodeId[];
  sums: Sums[];
}

/** A note holds the counts of links and sessions, and then the sums for each of its names. */
const COUNTS = 2;
const SUMS = 3;

function censusOf({ names = [], values }: Note): Census {
  const sums = names.map((_, k) => values.slice(COUNTS + SUMS * k, COUNTS + SUMS * (k + 1)) as Sums);
  const gapScale = sums.reduce((total, [, own]) => total + own, 0);
  // A route from an earlier epoch can outlive the last link.
  return { links: Math.max(1, values[0]), sessions: values[1], gapScale, destinations: names, sums };
}

/** Adds one note to another. Their names are in the order of their text, and so are those of the sum. */
function merge(total: Note, note: Note, child: number): Note {
  const { names: ours = [] } = total;
  const { names: theirs = [] } = note;
  const added = valuesOf(note, child, COUNTS + SUMS * theirs.length);
  if (added.some((value) => value < 0)) throw new UnexpectedNote(child);
  const names: NodeId[] = [];
  const values = [total.values[0] + added[0], total.values[1] + added[1]];
  for (let a = 0, b = 0; (a < ours.length || b < theirs.length) && names.length < MOST_DESTINATIONS; ) {
    const order = a === ours.length ? 1 : b === theirs.length ? -1 : compareIds(ours[a], theirs[b]);
    names.push(order <= 0 ? ours[a] : theirs[b]);
    for (let i = COUNTS; i < COUNTS + SUMS; i++)
      values.push((order <= 0 ? total.values[SUMS * a + i] : 0) + (order >= 0 ? added[SUMS * b + i] : 0));
    if (order <= 0) a++;
    if (order >= 0) b++;
  }
  return { names, values };
}

function noteOf(links: number, offers: Offer[]): Note {
  const names: NodeId[] = [];
  const values = [links, offers.length];
  for (const { destination, rate, price } of offers.sort((a, b) => compareIds(a.destination, b.destination))) {
    if (names.length === 0 || compareIds(destination, names[names.length - 1]) > 0) {
      names.push(destination);
      values.push(0, 0, 0);
    }
    const at = values.length - SUMS;
    values[at] += rate;
    values[at + 1] += rate * price;
    values[at + 2] += rate / price;
  }
  return { names, values };
}

/** `links` and `offers` are this node's. */
export function* takeCensus(tree: Tree, links: number, offers: Offer[]): Rounds<Census> {
  return censusOf(yield* tree.combine(noteOf(links, offers), merge));
}
