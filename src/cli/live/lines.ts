// What `fairflow node` and `fairflow network` share: changes come in as JSON lines, and news goes out at a steady pace.
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { FairflowError } from "../../errors.js";
import type { Line } from "../input.js";
import { print } from "../output.js";
import { tell } from "../terminal.js";
import { parseJson, within } from "./config.js";

/** The least milliseconds between two lines of news. */
const PACE = 100;

export function parseLine({ number, bytes }: Line): unknown {
  const place = `standard input line ${number}`;
  if (!bytes) throw new FairflowError("too-large", place, "is too long.");
  return parseJson(place, bytes.toString());
}

/** Applies each line as it comes. A bad one is reported, and changes nothing. */
export async function readChanges(lines: AsyncIterable<Line>, apply: (change: unknown) => void): Promise<void> {
  for await (const line of lines) {
    try {
      const change = parseLine(line);
      within(`standard input line ${line.number}`, () => apply(change));
    } catch (error) {
      if (!(error instanceof FairflowError)) throw error;
      tell(`error: ${error.message}\n`);
    }
  }
}

export interface Bulletin {
  text: string;
  isLast?: boolean;
}

/** Prints the latest news whenever there is some. What a slow reader misses meanwhile is left out, and not queued. */
export class News {
  private isDue = true;
  private readonly events = new EventEmitter();

  announce(): void {
    this.isDue = true;
    this.events.emit("news");
  }

  /** Ends when `signal` aborts, when the reader leaves, or after a line that `isLast`. */
  async publish(latest: () => Bulletin | undefined, signal: AbortSignal): Promise<void> {
    signal.addEventListener("abort", () => this.announce());
    for (let last = ""; !signal.aborted; await sleep(PACE)) {
      if (!this.isDue) await once(this.events, "news");
      if (signal.aborted) return;
      this.isDue = false;
      const { text, isLast } = latest() ?? { text: last };
      if ((text !== last && !(await print([text], signal))) || isLast) return;
      last = text;
    }
  }
}

/** A promise that settles only if that one fails. */
export const failureOf = (work: Promise<unknown>): Promise<never> => work.then(() => new Promise<never>(() => {}));
