// Runs one node's program over its channels: orders the messages, counts them, and watches for silence.
import { badOption, FairflowError } from "../errors.js";
import type { NodeId } from "../problem/types.js";
import { show } from "../text.js";
import { Conversation } from "./conversation.js";
import { agentProgram } from "./program.js";
import type { AgentReport, AgentSetup, Channel, Message, Traffic } from "./types.js";

export interface RunOptions {
  /** Milliseconds that an awaited neighbour may stay silent. Default 10,000. */
  timeout?: number;
  /** Aborting ends the run with the signal's reason. */
  signal?: AbortSignal;
}

/** A node gives a sign of life this often in each timeout, so that one which only waits is not taken for dead. */
const BEATS = 4;

interface Line {
  channel: Channel;
  sent: number;
  read: number;
  inbox: Map<number, Extract<Message, { values: number[] }>>;
  silentBeats: number;
}

/** Runs one node to the end. `channels` lead to `setup.neighbours`, in that order. */
export function runAgent(setup: AgentSetup, channels: Channel[], options: RunOptions = {}): Promise<AgentReport> {
  return new Promise((resolve, reject) => {
    const { timeout = 10_000, signal } = options;
    if (!(timeout >= BEATS && timeout < 2 ** 31))
      badOption("timeout", `must be ${BEATS} or more milliseconds, but is ${show(timeout)}.`);
    if (channels?.length !== setup.neighbours.length) {
      badOption("channels", `node ${show(setup.id)} needs ${setup.neighbours.length}, one for each neighbour.`);
    }
    signal?.throwIfAborted();
    const lines = channels.map((channel): Line => ({ channel, sent: 0, read: 0, inbox: new Map(), silentBeats: 0 }));
    const traffic: Traffic = { rounds: 0, messages: 0, bytes: 0 };
    const send = (k: number, values: number[]): void => {
      traffic.messages++;
      traffic.bytes += 8 + 8 * values.length;
      lines[k].channel.postMessage({ sequence: lines[k].sent++, round: traffic.rounds + 1, values });
    };
    const program = agentProgram(setup, new Conversation(lines.length, send));
    let awaited = -1;
    let running = false;
    let ended = false;

    const end = (settle: () => void): void => {
      ended = true;
      clearInterval(heart);
      signal?.removeEventListener("abort", onAbort);
      for (const [k, { channel }] of lines.entries()) channel.removeEventListener("message", listeners[k]);
      settle();
    };
    const onAbort = (): void => end(() => reject(signal?.reason));
    const giveUp = (silent: NodeId, noticedBy: NodeId): void => {
      const reason = `fell silent: its neighbour ${show(noticedBy)} waited for it in vain. Check that node and its channels.`;
      end(() => reject(new FairflowError("neighbour-silent", `node ${show(silent)}`, reason)));
      for (const { channel } of lines) {
        try {
          channel.postMessage({ silent, noticedBy });
        } catch {
          // The channel to the silent node may well be broken. The others still carry the news.
        }
      }
    };

    /** Runs the program for as long as the messages that it asks for are at hand. */
    const proceed = (): void => {
      if (running) return;
      running = true;
      try {
        while (!ended) {
          const line = lines[awaited];
          const message = line?.inbox.get(line.read);
          if (line && !message) break;
          if (message) {
            line.inbox.delete(line.read++);
            line.silentBeats = 0;
            traffic.rounds = Math.max(traffic.rounds, message.round);
          }
          const step = program.next(message?.values as number[]);
          if (step.done) end(() => resolve({ ...step.value, ...traffic }));
          else awaited = step.value;
        }
      } catch (error) {
        end(() => reject(error));
      }
      running = false;
    };

    const listeners = lines.map((line) => ({ data }: { data: Message }): void => {
      if (ended) return;
      if ("values" in data) {
        line.inbox.set(data.sequence, data);
        proceed();
      } else if ("silent" in data) giveUp(data.silent, data.noticedBy);
      // A sign of life does not excuse a message that was sent and has not come.
      else if (data.alive <= line.read + line.inbox.size) line.silentBeats = 0;
    });
    // Beats, not the clock, so that time in which this thread was held up is not held against a neighbour.
    const heart = setInterval(() => {
      try {
        for (const { channel, sent } of lines) channel.postMessage({ alive: sent });
      } catch (error) {
        return end(() => reject(error));
      }
      if (!ended && ++lines[awaited].silentBeats > BEATS) giveUp(setup.neighbours[awaited].id, setup.id);
    }, timeout / BEATS);
    signal?.addEventListener("abort", onAbort);
    for (const [k, { channel }] of lines.entries()) {
      channel.addEventListener("message", listeners[k]);
      channel.start?.();
    }
    proceed();
  });
}
