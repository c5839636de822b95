// A reliable, ordered line to one neighbour, over a channel that may lose, repeat and reorder messages.
//
// The sender keeps each numbered message until it is acknowledged. The receiver asks again for those that it knows to
// be missing: a later one has come, or a sign of life counts them. On a perfect channel nothing is sent twice.
import type { Channel, Message } from "./types.js";

export type Numbered = Extract<Message, { values: number[] }>;
type SignOfLife = Extract<Message, { alive: number }>;

/** One request names at most so many messages. Neighbours are never that far apart, unless a channel garbles a count. */
const MOST_REQUESTED = 64;

export class Line {
  /** Milliseconds for which the agent has awaited this neighbour with no good news. */
  silence = 0;
  private sent = 0;
  private taken = 0;
  /** How many have come in order, and how many the neighbour is known to have sent. */
  private received = 0;
  private announced = 0;
  private readonly outbox: Numbered[] = [];
  private readonly inbox = new Map<number, Numbered>();

  constructor(
    readonly channel: Channel,
    /** Called at each sign that the channel has lost a message. */
    private readonly onLoss: () => void,
  ) {}

  get isAcknowledged(): boolean {
    return this.outbox.length === 0;
  }

  send(round: number, values: number[]): void {
    const message = { sequence: this.sent++, round, values, received: this.received };
    this.outbox.push(message);
    this.channel.postMessage(message);
  }

  /** The next message in order, if it has come. */
  take(): Numbered | undefined {
    const message = this.inbox.get(this.taken);
    if (!message) return undefined;
    this.inbox.delete(this.taken++);
    this.silence = 0;
    return message;
  }

  /** Says how much was sent and received, and asks for what is missing. */
  signal(): void {
    const missing: number[] = [];
    for (let n = this.received; n < this.announced && missing.length < MOST_REQUESTED; n++)
      if (!this.inbox.has(n)) missing.push(n);
    this.channel.postMessage({ alive: this.sent, received: this.received, ...(missing.length > 0 && { missing }) });
  }

  hear(message: Numbered | SignOfLife): void {
    while (this.outbox[0]?.sequence < (message.received ?? 0)) this.outbox.shift();
    if ("values" in message) this.hearNumbered(message);
    else this.hearSignOfLife(message);
  }

  private hearNumbered(message: Numbered): void {
    const { sequence } = message;
    if (sequence < this.received) return;
    const hasSkipped = sequence > this.announced;
    this.announced = Math.max(this.announced, sequence + 1);
    this.inbox.set(sequence, message);
    while (this.inbox.has(this.received)) this.received++;
    if (hasSkipped) this.askAgain();
  }

  private hearSignOfLife({ alive, missing }: SignOfLife): void {
    this.announced = Math.max(this.announced, alive);
    if (missing) {
      this.onLoss();
      for (const message of this.outbox.filter(({ sequence }) => missing.includes(sequence)))
        this.channel.postMessage(message);
    }
    // A sign of life does not excuse a message that was sent and has not come.
    if (this.received === this.announced) this.silence = 0;
    // A request gets none in return, or two ends that both miss a message would never stop.
    else if (!missing) this.askAgain();
  }

  private askAgain(): void {
    this.onLoss();
    this.signal();
  }
}
