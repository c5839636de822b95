// Channels with latency, jitter, a bit rate and loss, for agents in one process.
import type { Channel, Connect, Message } from "fairflow/agents";
import { seeded } from "../families.js";

export interface Wire {
  /** Milliseconds, one way. */
  latency: number;
  /** Each message takes up to so many milliseconds more, at random. */
  jitter?: number;
  /** In bit/s, for a message as JSON. */
  bitRate?: number;
  loss?: number;
}

type Listener = (event: { data: Message }) => void;

/** `sent` counts all that is posted. It runs on `setTimeout` and `performance.now`, so a test may fake them. */
export function wires(
  { latency, jitter = 0, bitRate = Infinity, loss = 0 }: Wire,
  seed = 0,
): { connect: Connect; sent: () => number } {
  const random = seeded(seed);
  let sent = 0;
  function end(own: Set<Listener>, theirs: Set<Listener>): Channel {
    let busyUntil = 0;
    return {
      postMessage(message) {
        const text = JSON.stringify(message);
        const now = performance.now();
        sent++;
        busyUntil = Math.max(busyUntil, now) + (8000 * text.length) / bitRate;
        if (random() < loss) return;
        const deliver = (): void => {
          for (const listener of theirs) listener({ data: JSON.parse(text) });
        };
        setTimeout(deliver, busyUntil - now + latency + jitter * random());
      },
      addEventListener: (_, listener) => void own.add(listener),
      removeEventListener: (_, listener) => void own.delete(listener),
    };
  }
  const connect: Connect = () => {
    const [atA, atB] = [new Set<Listener>(), new Set<Listener>()];
    return [end(atA, atB), end(atB, atA)];
  };
  return { connect, sent: () => sent };
}
