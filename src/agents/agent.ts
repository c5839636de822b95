// Runs one node's program over its channels: counts the messages, looks for lost ones, and watches for silence.
import { badOption, FairflowError } from "../errors.js";
import type { NodeId } from "../problem/types.js";
import { show } from "../text.js";
import { Conversation } from "./conversation.js";
import { Line } from "./line.js";
import { agentProgram } from "./program.js";
import { BEATS, Pulse } from "./pulse.js";
import type { AgentReport, AgentSetup, Channel, Message, Traffic } from "./types.js";
import { checkVersion } from "./version.js";

export interface RunOptions {
  /** Milliseconds that an awaited neighbour may stay silent. Default 10,000. */
  timeout?: number;
  /** Aborting ends the run with the signal's reason. */
  signal?: AbortSignal;
}

/** No one acknowledges an agent's last words, so it says them this often. */
const FAREWELLS = 8;

/** Runs one node to the end. `channels` lead to `setup.neighbours`, in that order. */
export function runAgent(setup: AgentSetup, channels: Channel[], options: RunOptions = {}): Promise<AgentReport> {
  return new Promise((resolve, reject) => {
    const { timeout = 10_000, signal } = options;
    checkVersion("setup", "set-up", setup);
    if (!(timeout >= BEATS && timeout < 2 ** 31))
      badOption("timeout", `must be ${BEATS} or more milliseconds, but is ${show(timeout)}.`);
    if (channels?.length !== setup.neighbours.length) {
      badOption("channels", `node ${show(setup.id)} needs ${setup.neighbours.length}, one for each neighbour.`);
    }
    signal?.throwIfAborted();
    new Agent(setup, channels, { timeout, signal }, resolve, reject).start();
  });
}

class Agent {
  private readonly lines: Line[];
  private readonly listeners: ((event: { data: Message }) => void)[];
  private readonly traffic: Traffic = { rounds: 0, messages: 0, bytes: 0 };
  private readonly program: Iterator<unknown, Omit<AgentReport, keyof Traffic>, number[] | undefined>;
  private readonly pulse: Pulse;
  /** The neighbour whose message the program needs, or −1 before it begins. */
  private awaited = -1;
  /** Once the program has ended, the agent stays only until its neighbours have all its messages. */
  private report: AgentReport | undefined;
  private lingered = 0;
  private isRunning = false;
  private hasEnded = false;

  constructor(
    private readonly setup: AgentSetup,
    channels: Channel[],
    private readonly options: RunOptions & { timeout: number },
    private readonly resolve: (report: AgentReport) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    this.pulse = new Pulse(options.timeout, (passed, isDue) => this.guard(() => this.tick(passed, isDue)));
    this.lines = channels.map((channel) => new Line(channel, () => this.pulse.quicken()));
    this.listeners = this.lines.map((line) => (event) => this.guard(() => this.hear(line, event.data)));
    const talk = new Conversation(channels.length, (k, values) => this.send(k, values));
    this.program = agentProgram(setup, talk)[Symbol.iterator]();
  }

  start(): void {
    this.options.signal?.addEventListener("abort", this.onAbort);
    this.guard(() => {
      for (const [k, { channel }] of this.lines.entries()) {
        channel.addEventListener("message", this.listeners[k]);
        channel.start?.();
      }
      this.proceed();
    });
  }

  private readonly onAbort = (): void => this.fail(this.options.signal?.reason);

  private guard(work: () => void): void {
    try {
      if (!this.hasEnded) work();
    } catch (error) {
      this.fail(error);
    }
  }

  private send(k: number, values: number[]): void {
    this.traffic.messages++;
    this.traffic.bytes += 8 + 8 * values.length;
    this.lines[k].send(this.traffic.rounds + 1, values);
  }

  private hear(line: Line, message: Message): void {
    if ("silent" in message) this.giveUp(message.silent, message.noticedBy);
    else {
      line.hear(message);
      this.proceed();
    }
  }

  /** Runs the program for as long as the messages that it asks for are at hand. */
  private proceed(): void {
    if (this.isRunning) return;
    this.isRunning = true;
    while (!this.hasEnded && !this.report) {
      const message = this.lines[this.awaited]?.take();
      if (this.awaited >= 0 && !message) break;
      this.pulse.noteProgress();
      this.traffic.rounds = Math.max(this.traffic.rounds, message?.round ?? 0);
      const step = this.program.next(message?.values);
      if (!step.done) this.awaited = step.value as number;
      else {
        this.report = { ...step.value, ...this.traffic };
        this.tellAll((line) => line.signal());
      }
    }
    this.isRunning = false;
    if (this.report && this.lines.every((line) => line.isAcknowledged)) this.leave(this.report);
  }

  private tick(passed: number, isSignalDue: boolean): void {
    const { lines, awaited, setup, report } = this;
    if (report) {
      this.lingered += passed;
      if (this.lingered > this.options.timeout) this.leave(report);
      else if (isSignalDue) this.tellAll((line) => line.signal());
      return;
    }
    lines[awaited].silence += passed;
    if (lines[awaited].silence > this.options.timeout) this.giveUp(setup.neighbours[awaited].id, setup.id);
    else if (isSignalDue) for (const line of lines) line.signal();
  }

  private leave(report: AgentReport): void {
    if (this.hasEnded) return;
    this.end();
    this.tellAll((line) => line.signal(), FAREWELLS);
    this.resolve(report);
  }

  private giveUp(silent: NodeId, noticedBy: NodeId): void {
    const reason = `fell silent: its neighbour ${show(noticedBy)} waited for it in vain. Check that node and its channels.`;
    this.fail(new FairflowError("neighbour-silent", `node ${show(silent)}`, reason));
    this.tellAll(({ channel }) => channel.postMessage({ silent, noticedBy }), FAREWELLS);
  }

  private fail(error: unknown): void {
    this.end();
    this.reject(error);
  }

  private end(): void {
    this.hasEnded = true;
    this.pulse.stop();
    this.options.signal?.removeEventListener("abort", this.onAbort);
    for (const [k, { channel }] of this.lines.entries()) channel.removeEventListener("message", this.listeners[k]);
  }

  /** For the end of a run, when a neighbour may have closed its channel. */
  private tellAll(tell: (line: Line) => void, times = 1): void {
    for (const line of this.lines) {
      try {
        for (let i = 0; i < times; i++) tell(line);
      } catch {
        // The other channels still carry the news.
      }
    }
  }
}
