// A live node, with no clock and no channels of its own. `startNode` and `simulateNetwork` each give it theirs.
import type { NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import type { Header } from "../channel/header.js";
import { type Host, ReliableChannel } from "../channel/reliable.js";
import { Epoch, isLater, type Memory } from "./epoch.js";
import { areFinite, type EpochName, type Frame, isFrame, UnexpectedNote } from "./frame.js";
import { IdMap, Local, type OwnLink, type OwnSession } from "./local.js";
import { Newton } from "./newton.js";
import { Routes } from "./routes.js";
import { isInRange } from "./sources.js";
import { isInstallable, isSound, stateOf } from "./state.js";
import type { NodeState } from "./types.js";

/** Routes to destinations that no session wants any more are forgotten once there may be this many. */
const MOST_UNWANTED_ROUTES = 1000;

export interface Surroundings extends Pick<Host<Frame>, "timeout" | "now" | "newName"> {
  warn(warning: string): void;
}

export type Post = (message: Header) => void;

class Neighbour {
  /** The run of its channel in which it takes part. It has none while it is not heard. */
  run: number | undefined;
  /** The epoch that it is in, and its frames of that epoch that this node has not yet used. */
  epoch: EpochName | undefined;
  frames: Frame[] = [];

  constructor(
    readonly id: NodeId,
    readonly channel: ReliableChannel<Frame>,
  ) {}
}

export class Node {
  /** Rises whenever `state` may have changed. */
  edition = 0;
  private readonly memory: Memory;
  private readonly host: Host<Frame>;
  private readonly neighbours = new IdMap<Neighbour>();
  private epoch: Epoch | undefined;
  /** The neighbours in the epoch, in the order of its links. */
  private members: Neighbour[] = [];
  private needsEpoch = true;
  private droppedDestinations = 0;
  private readonly warnedOf = new WeakSet<OwnSession>();

  constructor(
    id: NodeId,
    transit: boolean,
    private readonly surroundings: Surroundings,
  ) {
    const local = new Local(id, transit);
    const routes = new Routes(local);
    this.memory = { local, routes, newton: new Newton(local, routes) };
    const { timeout, now, newName } = surroundings;
    this.host = { timeout, now, newName, allowsRestarts: true, isBody: isFrame };
  }

  get local(): Local {
    return this.memory.local;
  }

  get steps(): number {
    return this.memory.newton.steps;
  }

  get isSettled(): boolean {
    return this.epoch?.settled !== undefined && !this.needsEpoch;
  }

  get state(): NodeState {
    const heard = [...this.neighbours.values()].filter(({ run }) => run !== undefined).map(({ id }) => id);
    const { memory, epoch, isSettled: settled } = this;
    const installable = stateOf(memory, heard, settled ? epoch?.settled : undefined);
    return { id: memory.local.id, settled, epoch: epoch?.name.number ?? 0, ...installable };
  }

  /** The time by which `proceed` must next be called. */
  get dueAt(): number {
    let due = Infinity;
    for (const { channel, run } of this.neighbours.values())
      due = Math.min(due, channel.dueAt, run === undefined ? due : channel.heardAt + this.host.timeout);
    return due;
  }

  hears(id: NodeId): boolean {
    return this.neighbours.get(id)?.run !== undefined;
  }

  /** `post` sends on a new channel. Without it the link keeps the channel that it has. */
  setLink(link: OwnLink, post?: Post): void {
    const { neighbour: id, capacity } = link;
    const earlier = this.local.links.get(id);
    if (!post && capacity === earlier?.capacity) return;
    if (post) {
      this.removeLink(id);
      this.neighbours.set(
        id,
        new Neighbour(id, new ReliableChannel(this.host, post, { own: this.local.id, neighbour: id })),
      );
    }
    this.local.links.set(id, link);
    if (!this.hears(id)) this.edition++;
    else this.noteChange(capacity === 0 || earlier?.capacity === 0);
  }

  removeLink(id: NodeId): void {
    if (this.hears(id)) this.noteChange(true);
    this.neighbours.delete(id);
    if (this.local.links.delete(id)) this.edition++;
  }

  setSession(session: OwnSession): void {
    const { sessions } = this.local;
    const earlier = sessions.get(session.id);
    const keys = ["destination", "weight", "alpha", "maxRate"] as const;
    if (earlier && keys.every((key) => earlier[key] === session[key])) return;
    if (earlier?.destination !== session.destination) this.removeSession(session.id);
    sessions.set(session.id, session);
    this.memory.routes.want(session.destination);
    this.noteChange(false);
  }

  removeSession(id: NodeId): void {
    if (this.local.sessions.delete(id)) this.noteChange(++this.droppedDestinations > MOST_UNWANTED_ROUTES);
  }

  /** Takes in whatever came over a neighbour's channel. Call `proceed` afterwards. */
  hear(id: NodeId, message: unknown): void {
    const neighbour = this.neighbours.get(id);
    const fault = neighbour?.channel.hear(message);
    if (fault) this.surroundings.warn(`dropped a message from ${show(id)}: ${fault}.`);
  }

  /** Runs all the rounds for which the neighbours' frames are at hand, and sends whatever is due. */
  proceed(): void {
    const { timeout, now } = this.host;
    for (const neighbour of this.neighbours.values()) {
      const { channel } = neighbour;
      if (channel.openRun !== undefined && now() >= channel.heardAt + timeout) channel.reset();
      this.collectFrames(neighbour);
    }
    for (;;) {
      if (!this.enterLaterEpoch() && this.needsEpoch) this.startEpoch();
      if (!this.hasRoundToRun()) break;
      this.runRound(this.members.map(({ frames }) => frames.shift() as Frame));
    }
    for (const { channel } of this.neighbours.values()) channel.tick();
  }

  /** A calm network has to be woken. One that is still recovering takes the change into its next step, unless it `reshapes` it. */
  private noteChange(reshapes: boolean): void {
    this.needsEpoch ||= reshapes || this.memory.newton.schedule.isCalm;
    this.edition++;
  }

  private collectFrames(neighbour: Neighbour): void {
    const { channel } = neighbour;
    if (neighbour.run !== channel.openRun) {
      neighbour.run = channel.openRun;
      neighbour.epoch = undefined;
      neighbour.frames = [];
      this.noteChange(true);
    }
    for (let frame = channel.take(); frame; frame = channel.take()) {
      if (frame.epoch) {
        neighbour.epoch = frame.epoch;
        neighbour.frames = [];
      }
      neighbour.frames.push(frame);
      // A neighbour is never more than one round ahead, and it stops in the same round as this node.
      if (neighbour.frames.length > 2 && this.isInEpoch(neighbour)) this.needsEpoch = true;
    }
  }

  private isInEpoch({ epoch: theirs }: Neighbour): boolean {
    const own = this.epoch?.name;
    return own !== undefined && theirs?.number === own.number && String(theirs.root) === String(own.root);
  }

  /** Joins the latest epoch that a neighbour is in, if it is later than this node's. That serves as a new one too. */
  private enterLaterEpoch(): boolean {
    let latest = this.epoch?.name;
    let parent: Neighbour | undefined;
    for (const neighbour of this.neighbours.values()) {
      if (!neighbour.epoch || (latest && !isLater(neighbour.epoch, latest))) continue;
      latest = neighbour.epoch;
      parent = neighbour;
    }
    if (parent && latest) this.enter({ number: latest.number, root: latest.root }, parent);
    return parent !== undefined;
  }

  private startEpoch(): void {
    this.enter({ number: (this.epoch?.name.number ?? 0) + 1, root: this.local.id });
  }

  private enter(name: EpochName, parent?: Neighbour): void {
    this.members = [...this.neighbours.values()].filter(({ run }) => run !== undefined);
    const links = this.members.map(({ id }) => this.local.links.get(id) as OwnLink);
    this.epoch = new Epoch(name, this.memory, links, parent && this.members.indexOf(parent));
    this.needsEpoch = false;
    this.droppedDestinations = 0;
    this.edition++;
    this.runRound([]);
  }

  private hasRoundToRun(): boolean {
    if (this.needsEpoch || this.epoch?.settled) return false;
    return this.members.every((neighbour) => neighbour.frames.length > 0 && this.isInEpoch(neighbour));
  }

  private runRound(heard: Frame[]): void {
    const { memory, members, steps } = this;
    const epoch = this.epoch as Epoch;
    let frames: Frame[];
    try {
      frames = epoch.advance(heard);
    } catch (error) {
      if (!(error instanceof UnexpectedNote)) throw error;
      this.surroundings.warn(`dropped a message from ${show(members[error.neighbour].id)}: it does not fit the round.`);
      this.noteChange(true);
      return;
    }
    const hasStepped = memory.newton.steps > steps;
    if (
      !areFinite(frames) ||
      (hasStepped && !isSound(memory.newton.graph)) ||
      (epoch.settled && !isInstallable(epoch.settled))
    ) {
      this.surroundings.warn("this node's prices left the range of floating point, so it starts afresh.");
      memory.newton = new Newton(memory.local, memory.routes);
      this.noteChange(true);
      return;
    }
    for (const [n, frame] of frames.entries()) members[n].channel.send(frame);
    if (hasStepped || epoch.settled) this.edition++;
    if (epoch.settled) this.warnOfUnserved();
    if (epoch.isOutdated) this.noteChange(true);
  }

  private warnOfUnserved(): void {
    for (const session of this.local.sessions.values()) {
      if (isInRange(session, this.memory.routes) || this.warnedOf.has(session)) continue;
      this.warnedOf.add(session);
      this.surroundings.warn(
        `session ${show(session.id)} gets no rate: weight × rate^-alpha is beyond the range of floating point. ` +
          "Use a unit in which the capacities are near 1, or a smaller alpha.",
      );
    }
  }
}
