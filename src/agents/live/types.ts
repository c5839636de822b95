import type { NodeId } from "../../problem/types.js";
import type { Channel } from "../types.js";

export interface NodeOptions {
  id: NodeId;
  /** `false`: traffic may start or end here, but not cross. Default `true`. */
  transit?: boolean;
  /** Milliseconds for which a neighbour may stay silent before its link counts as down. Default 2,000. */
  timeout?: number;
  /** Called with `node.state` after each Newton step, each change, and when the network settles. */
  onChange?: (state: NodeState) => void;
  /** Called with a sentence for each message that is dropped, and each session that cannot be served. */
  onWarning?: (warning: string) => void;
}

export interface LinkOptions {
  /** From this node to the neighbour. It is 0 where only the neighbour can send traffic. */
  capacity: number;
  /** A two-way channel to the neighbour. A later call may leave it out, to keep the present one. */
  channel?: Channel<unknown>;
}

export interface SessionOptions {
  destination: NodeId;
  /** Multiplies the utility. Default 1. */
  weight?: number;
  /** 0 is throughput, 1 (the default) proportional fairness, and larger values approach max-min fairness. */
  alpha?: number;
  /** A limit on the rate. By default there is none. */
  maxRate?: number;
}

/** What a node would install now, in the user's names and units. It is plain JSON. */
export interface NodeState {
  id: NodeId;
  /** Whether the network has stopped at a proved point. The splits then hold no loop, and overload no link. */
  settled: boolean;
  /** It rises when the network wakes, or gains or loses a link. Settled states with one epoch fit together. */
  epoch: number;
  /** The network's last proved gap. It is 1 while there is no proof. */
  gap: number;
  /** The sessions that start here. One that is `unreachable` has rate 0. */
  sessions: { id: NodeId; destination: NodeId; rate: number; unreachable?: true }[];
  /** Of the traffic here for `destination`, this `share` goes to the neighbour `next`. */
  splits: { destination: NodeId; next: NodeId; share: number }[];
  /** The links from here. `price` is the utility that one more unit of capacity would gain. */
  links: { neighbour: NodeId; capacity: number; price: number }[];
  /** The neighbours that this node hears. */
  neighbours: NodeId[];
}

/** A node that runs until it is closed. A call with a bad argument throws, and changes nothing. */
export interface LiveNode {
  readonly state: NodeState;
  /** Adds the link to a neighbour, or changes it. The neighbour sets the link in the other direction. */
  setLink(neighbour: NodeId, link: LinkOptions): void;
  /** Removes the link to a neighbour, and stops using its channel. */
  removeLink(neighbour: NodeId): void;
  /** Adds a session that starts here, or replaces the one with that id. */
  setSession(id: NodeId, session: SessionOptions): void;
  removeSession(id: NodeId): void;
  /** Stops the node for good. It leaves the channels open. */
  close(): void;
}
