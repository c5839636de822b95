import type { Status } from "../kernel/budget.js";
import type { Method } from "../methods/settings.js";
import type { NetworkNode, NodeId, Tags } from "../problem/types.js";

export interface PathResult {
  /** Indices into the problem's links, from the source to the destination. */
  links: number[];
  rate: number;
}

export interface SessionResult extends Tags {
  source: NodeId;
  destination: NodeId;
  rate: number;
  unreachable?: true;
  paths: PathResult[];
}

export interface LinkResult extends Tags {
  from: NodeId;
  to: NodeId;
  capacity: number;
  load: number;
  /** The utility that one more unit of capacity would bring. */
  price: number;
}

export interface Summary {
  status: Status;
  method: Method;
  iterations: number;
  /** `distributed-newton` only: the total of its dual sweeps. */
  sweeps?: number;
  utility: number;
  /** No routing has a greater utility. */
  bound: number;
  /** (bound − utility) / Σ rate U′(rate): about the fraction by which all rates could still grow. */
  gap: number;
}

/** A solution as plain data: what `JSON.stringify` writes. */
export interface SolutionJSON extends Summary {
  sessions: SessionResult[];
  links: LinkResult[];
  /** The problem's `nodes`, if it has them. */
  nodes?: NetworkNode[];
}

/** The typed arrays are the caller's own. `sessions` and `links` are built on first use. */
export interface Solution extends Readonly<SolutionJSON> {
  readonly rates: Float64Array;
  readonly loads: Float64Array;
  readonly prices: Float64Array;
  toJSON(): SolutionJSON;
}
