import type { NetworkNode, NodeId, Problem } from "../problem/types.js";

export const FORMATS = [
  "problem",
  "sndlib",
  "sndlib-xml",
  "graphml",
  "gml",
  "repetita",
  "tntp",
  "node-link",
  "csv",
] as const;

export type Format = (typeof FORMATS)[number];

export interface InputFile {
  /** Used in messages only: the format is found from the content. */
  name: string;
  /** Bytes are decoded by their byte-order mark or declared encoding, else as UTF-8, else as Windows-1252. */
  content: Uint8Array | ArrayBuffer | string;
}

export interface ReadOptions {
  /** The network file's format, where the content would mislead. */
  format?: Format;
  /** What a demand's value becomes: its `maxRate` (`cap`, the default), its `weight`, or both. */
  demands?: "cap" | "weight" | "both";
  /** For links whose file gives no capacity. */
  defaultCapacity?: number;
  /** One session for every ordered pair of nodes, in place of any demands. */
  allPairs?: boolean;
  /** Each link of the file stands for both directions. */
  undirected?: boolean;
  /** The decimal mark of a table, where its numbers leave that open. */
  decimal?: "." | ",";
}

export interface ReadResult {
  problem: Problem;
  format: Format;
  /** What was left out or assumed. */
  notes: string[];
}

/** Where an entry stands: a line number, or a path such as `links[3]` in JSON. */
export type Where = number | string;

export interface DraftLink {
  from: NodeId;
  to: NodeId;
  capacity: number | undefined;
  directed: boolean;
  id?: string;
  label?: string;
  where: Where;
}

export interface DraftDemand {
  source: NodeId;
  destination: NodeId;
  /** Becomes the limit, the weight or both, as the options say. */
  value?: number;
  /** From columns that say which they are. */
  weight?: number;
  maxRate?: number;
  alpha?: number;
  id?: string;
  label?: string;
  where: Where;
}

/** What one file says, before the rules that make it a problem. */
export interface Draft {
  /** Present if the file lists its nodes, in which case links may use no others. */
  nodes?: (NetworkNode & { where: Where })[];
  links?: DraftLink[];
  demands?: DraftDemand[];
  /** Demands name nodes by their position in the network's list. */
  byPosition?: boolean;
  /** Problem JSON, which needs no rules. */
  problem?: Problem;
}
