// Reliable, ordered delivery to one neighbour, over a channel that may delay, lose, repeat and reorder messages.
//
// Each end picks a random name for the run, and takes only messages that bear it. It greets the other end until it
// has that end's name. So messages that an earlier run left in the channel do no harm.
//
// The sender keeps each numbered message until it is acknowledged. If that takes longer than a measured round trip
// allows, it sends a heartbeat that asks what is missing. On a channel that loses nothing, nothing is sent twice.
import { badOption } from "../../errors.js";
import { isId } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import { PROTOCOL_VERSION } from "../version.js";
import { faultOfHeader, type Header, WINDOW } from "./header.js";
import { RoundTrip } from "./round-trip.js";

/** An end that has nothing else to say sends this many heartbeats in each timeout. */
const HEARTBEATS = 4;
/** An end that gets no answer asks this many times in each timeout, unless its round trip is too long for that. */
const LEAST_QUESTIONS = 32;

/** What a reliable channel needs of its node. Times are in any one unit. */
export interface Host<Body> {
  /** How long a neighbour may stay silent. */
  readonly timeout: number;
  /** Whether a neighbour that greets under a new name replaces the old one, as after a restart. */
  readonly allowsRestarts: boolean;
  now(): number;
  /** A name for a run that no earlier run on the channel has had. */
  newName(): number;
  /** Whether a numbered message holds a well-formed body. */
  isBody(message: object): message is Body & object;
}

export const randomName = (): number => Math.floor(Math.random() * 2 ** 32);

export function readTimeout(timeout: unknown): number {
  if (typeof timeout === "number" && timeout >= HEARTBEATS && timeout < 2 ** 31) return timeout;
  badOption("timeout", `must be ${HEARTBEATS} or more milliseconds, but is ${show(timeout)}.`);
}

/** The state of one run between two ends. */
class Run<Body> {
  /** The other end's name for it, once that end has answered to `name`. */
  peer: number | undefined;
  isKnownToPeer = false;
  sent = 0;
  taken = 0;
  received = 0;
  readonly outbox: { sequence: number; body: Body; sentAt: number }[] = [];
  readonly inbox = new Map<number, Body>();

  constructor(readonly name: number) {}
}

export class ReliableChannel<Body extends object> {
  /** When the neighbour last showed that it is alive and that all its messages have come. */
  heardAt: number;
  private run: Run<Body>;
  /** The name for the next run. It is offered to a neighbour that has restarted. */
  private nextName: number;
  /** The name in the last greeting that came. */
  private greeter: number | undefined;
  private readonly roundTrip: RoundTrip;
  private sentAt = -Infinity;
  private askedAt = -Infinity;
  private unanswered = 0;
  /** Once the channel has lost a message, an overdue one is sent again at once, and asks the question itself. */
  private isLossy = false;

  constructor(
    private readonly host: Host<Body>,
    private readonly post: (message: Header) => void,
    /** With these, a run opens only if the other end is the node that this one expects. */
    private readonly ids?: { own: NodeId; neighbour: NodeId },
  ) {
    this.run = new Run(host.newName());
    this.nextName = host.newName();
    this.roundTrip = new RoundTrip(host.timeout / LEAST_QUESTIONS, host.timeout / HEARTBEATS);
    this.heardAt = host.now();
  }

  /** This end's name for the run that is open, if one is. */
  get openRun(): number | undefined {
    return this.run.peer === undefined ? undefined : this.run.name;
  }

  get isAcknowledged(): boolean {
    return this.run.outbox.length === 0;
  }

  /** The time by which `tick` must next be called. */
  get dueAt(): number {
    return Math.min(this.questionDueAt, this.sentAt + this.host.timeout / HEARTBEATS);
  }

  send(body: Body): void {
    const { run } = this;
    const entry = { sequence: run.sent++, body, sentAt: 0 };
    run.outbox.push(entry);
    if (run.peer !== undefined) this.transmit(entry);
  }

  /** Sends a message once, outside the order. `isCurrent` tells the receiver whether to believe it. */
  sendUnnumbered(body: object): void {
    this.postToPeer(body);
  }

  /** The next numbered message in order, if it has come. */
  take(): Body | undefined {
    const { run } = this;
    const body = run.inbox.get(run.taken);
    if (body) run.inbox.delete(run.taken++);
    return body;
  }

  /** Whether a message belongs to this run. */
  isCurrent(message: unknown): boolean {
    return (message as Header | null | undefined)?.run === this.run.name;
  }

  /** Gives up the run with all that it holds, and greets the neighbour afresh. */
  reset(): void {
    this.run = new Run(this.nextName);
    this.nextName = this.host.newName();
    this.greeter = undefined;
    this.unanswered = 0;
  }

  heartbeat(more?: Header): void {
    this.postToPeer({ alive: this.run.sent, ...more });
  }

  tick(): void {
    const now = this.host.now();
    if (now >= this.questionDueAt) this.ask(now);
    else if (now >= this.dueAt) this.heartbeat();
  }

  /** Takes in whatever came over the channel. Returns why it was dropped, if it is malformed. */
  hear(data: unknown): string | undefined {
    const fault = faultOfHeader(data);
    if (fault) return fault;
    const message = data as Header;
    const { run: name, from, sequence, alive } = message;
    if (sequence === undefined ? alive === undefined : !this.host.isBody(message)) return "its body is malformed";
    if (from !== undefined && this.ids && !(isId(message.node) && String(message.node) === String(this.ids.neighbour)))
      return `that channel leads to node ${show(message.node)}`;
    if (name === undefined) return void this.answerGreeting(message);
    if (name === this.nextName && from !== undefined && this.host.allowsRestarts) this.reset();
    const { run } = this;
    if (name !== run.name) return undefined;
    if (run.peer === undefined && from !== undefined) this.open(from);
    if (run.peer === undefined || (from ?? run.peer) !== run.peer) return undefined;
    const { received = 0 } = message;
    if (received > run.sent || (sequence ?? 0) >= run.received + WINDOW) return "it counts messages that were not sent";
    run.isKnownToPeer ||= from === undefined || received > 0;
    while (run.outbox.length > 0 && run.outbox[0].sequence < received) run.outbox.shift();
    if (sequence === undefined) this.hearHeartbeat(message);
    else this.hearNumbered(sequence, message as Body);
    if (message.asks !== undefined) this.answer(message.asks, alive ?? 0);
    return undefined;
  }

  /**
   * An end asks for an answer while it has no peer, an unacknowledged message, or a peer whose heartbeats are overdue.
   * Each question that gets no answer lengthens the wait before the next.
   */
  private get questionDueAt(): number {
    const { run, roundTrip, host } = this;
    const wait = Math.max(roundTrip.wait, Math.min(host.timeout / LEAST_QUESTIONS, roundTrip.wait * this.unanswered));
    if (run.peer === undefined)
      return this.askedAt + Math.min(host.timeout / HEARTBEATS, roundTrip.wait * this.unanswered);
    const overdueAt = run.outbox.length > 0 ? run.outbox[0].sentAt + wait : this.heardAt + host.timeout / 2;
    return Math.max(overdueAt, this.askedAt + wait);
  }

  private ask(now: number): void {
    const { peer, outbox } = this.run;
    const isRepeatedGreeting = peer === undefined && this.unanswered > 0;
    const asks = Math.round(now);
    this.askedAt = now;
    this.unanswered++;
    if (this.isLossy && peer !== undefined && outbox.length > 0) this.transmit(outbox[0], peer, asks);
    else this.heartbeat({ asks });
    // The first numbered message greets too, in case the channel passes nothing else.
    if (isRepeatedGreeting && outbox.length > 0) this.transmit(outbox[0], this.greeter);
  }

  private answerGreeting({ from, asks }: Header): void {
    const { name, peer } = this.run;
    if (from === peer || (peer !== undefined && !this.host.allowsRestarts)) return;
    this.greeter = from;
    const offered = peer === undefined ? name : this.nextName;
    this.post({ run: from, ...this.introduction(offered), alive: 0, ...(asks !== undefined && { answers: asks }) });
  }

  private introduction(name: number): Header {
    return { from: name, version: PROTOCOL_VERSION, ...(this.ids && { node: this.ids.own }) };
  }

  private open(peer: number): void {
    this.run.peer = peer;
    this.heardAt = this.host.now();
    this.unanswered = 0;
    for (const entry of [...this.run.outbox]) this.transmit(entry);
  }

  private hearNumbered(sequence: number, body: Body): void {
    const { run } = this;
    if (sequence < run.received) return;
    if (sequence === run.received) this.heardAt = this.host.now();
    run.inbox.set(sequence, body);
    while (run.inbox.has(run.received)) run.received++;
  }

  private hearHeartbeat({ alive = 0, answers, missing }: Header): void {
    const { run, roundTrip } = this;
    const now = this.host.now();
    // A heartbeat does not excuse a message that was sent and has not come.
    if (alive <= run.received) this.heardAt = now;
    // A younger message may only have been overtaken.
    const lost = run.outbox.filter(
      ({ sequence, sentAt }) => missing?.includes(sequence) && sentAt <= now - roundTrip.wait,
    );
    for (const entry of lost) this.transmit(entry);
    this.isLossy ||= lost.length > 0;
    if (answers !== undefined) {
      roundTrip.add(Math.max(0, now - answers));
      this.unanswered = 0;
    }
  }

  /** `sent` is how many numbered messages the other end has sent. */
  private answer(asks: number, sent: number): void {
    const { run } = this;
    const absent: number[] = [];
    for (let n = run.received; n < Math.min(sent, run.received + WINDOW); n++) if (!run.inbox.has(n)) absent.push(n);
    this.heartbeat({ answers: asks, ...(absent.length > 0 && { missing: absent }) });
  }

  private transmit(entry: Run<Body>["outbox"][number], to = this.run.peer, asks?: number): void {
    entry.sentAt = this.host.now();
    const message: Header = { sequence: entry.sequence, received: 0, run: to, ...entry.body };
    if (asks !== undefined) message.asks = asks;
    this.postToPeer(message, to);
  }

  private postToPeer(message: Header, to = this.run.peer): void {
    const { name, received, isKnownToPeer } = this.run;
    this.sentAt = this.host.now();
    message.received = received;
    if (to !== undefined) message.run = to;
    if (!isKnownToPeer) Object.assign(message, this.introduction(name));
    this.post(message);
  }
}
