import type { Status } from "../kernel/budget.js";
import type { NodeId } from "../problem/types.js";
import type { SolveOptions } from "../solver/options.js";
import type { Header } from "./channel/header.js";

export type AgentOptions = Pick<
  SolveOptions,
  "tolerance" | "maxIterations" | "timeLimit" | "scheme" | "splittingAlpha" | "momentum"
>;

/** All that one node knows at the start. It is plain JSON, in units common to the network. */
export interface AgentSetup {
  /** Of the agents' protocol. A set-up with another is refused. */
  version?: number;
  id: NodeId;
  /** The node's number, and how many nodes, sessions and commodities there are. Sessions with one destination share a commodity. */
  number: number;
  nodes: number;
  sessions: number;
  commodities: number;
  transit: boolean;
  /** The agent needs a channel to each, in this order. */
  neighbours: { id: NodeId; number: number }[];
  /** The links at this node. `neighbour` is an index into `neighbours`. */
  links: { link: number; neighbour: number; outgoing: boolean; capacity: number }[];
  /** The sessions that start here, and the commodities that end here. `isOnly`: the commodity starts nowhere else. */
  sources: {
    session: number;
    commodity: number;
    isOnly: boolean;
    weight: number;
    alpha: number;
    maxRate?: number;
    priceFloor: number;
  }[];
  sinks: number[];
  options: AgentOptions & Required<Pick<AgentOptions, "tolerance" | "maxIterations">>;
}

/** The names of the run that a message belongs to. An agent ignores a message of any other run. */
type RunNames = Pick<Header, "run" | "from" | "version">;

/** What passes between neighbours. It survives JSON and structured cloning. */
export type Message = RunNames &
  /** A numbered message. `received` acknowledges so many from the other end, in order. */
  (
    | { sequence: number; round: number; values: number[]; received?: number }
    /** A heartbeat, with how many numbered messages were sent before it. An answer to one lists the `missing` ones. */
    | { alive: number; received?: number; missing?: number[]; asks?: number; answers?: number }
    /** The news that a node has fallen silent, and which node noticed. */
    | { silent: NodeId; noticedBy: NodeId }
  );

/** One end of a two-way channel, such as a `MessagePort`. It may delay, reorder, repeat and lose messages. */
export interface Channel<Data = Message> {
  postMessage(message: Data): void;
  addEventListener(type: "message", listener: (event: { data: Data }) => void): void;
  removeEventListener(type: "message", listener: (event: { data: Data }) => void): void;
  start?(): void;
}

export interface Traffic {
  /** The length of the longest chain of messages, each sent after the one before it arrived. */
  rounds: number;
  messages: number;
  /** 8 for each number, and 8 for each message's header. Heartbeats and messages sent again are not counted. */
  bytes: number;
}

/** What an agent ends with. It is plain JSON. */
export interface AgentReport extends Traffic {
  /** As in the set-up. */
  version?: number;
  id: NodeId;
  status: Status;
  iterations: number;
  sweeps: number;
  /** For each outgoing link: its price, and each commodity's flow. */
  links: { link: number; price: number; flows: number[] }[];
  /** The node's price w for each commodity, and the rates of its `sources`. */
  potential: number[];
  rates: number[];
}
