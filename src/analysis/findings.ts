// What a study of failures or of upgrades finds.
import type { Status } from "../kernel/budget.js";
import type { NodeId } from "../problem/types.js";

/** What failures and upgrades have in common. */
export interface Finding {
  /** For a person: "Paris ↔ Milan", a node's name, or a risk's. */
  name: string;
  /** The indices of the links that change, and the ends of the first. */
  links: number[];
  from: NodeId;
  to: NodeId;
  /** These four are of the solve with the change. */
  status: Status;
  value: number;
  bound: number;
  gap: number;
  /** The greatest load over capacity. */
  utilisation: number;
}

export const FAILURE_KINDS = ["links", "nodes", "risks"] as const;

export type FailureKind = (typeof FAILURE_KINDS)[number];

export interface Failure extends Finding {
  /** How many sessions lose their last path. They then stay out of `value`. */
  cutOff: number;
  /** The intact network's total rate, less this one's. */
  trafficLost: number;
  /** Only under the objective `utility`: `value`, and the intact network's less this one's. */
  utility: number;
  utilityLost: number;
}

export interface Upgrade extends Finding {
  /** This total rate, less that of the network as it is. */
  trafficGained: number;
  /** Whether the objective gains more than the two proofs leave open. */
  helps: boolean;
}

export interface Upgrades {
  upgrades: Upgrade[];
  /** Where no single upgrade helps: links that are full together, and what upgrading them all gives. */
  together?: Upgrade;
}
