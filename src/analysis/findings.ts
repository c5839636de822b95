// What the studies of failures, of upgrades and of the capacity to add find.
import type { Status } from "../kernel/budget.js";
import type { FieldsUnder, NodeId, Objective } from "../problem/types.js";

/** Some links that change together. */
export interface Case {
  /** For a person: "Paris ↔ Milan", a node's name, or a risk's. */
  name: string;
  /** The indices of the links that change, and the ends of the first. */
  links: number[];
  from: NodeId;
  to: NodeId;
}

/** What failures and upgrades have in common. */
export interface Finding extends Case {
  /** These four are of the solve with the change. */
  status: Status;
  value: number;
  bound: number;
  gap: number;
  /** The greatest load over capacity, with all traffic routed afresh. Where the demand fits, it is the least that any routing has. */
  utilisation: number;
}

export const FAILURE_KINDS = ["links", "nodes", "risks"] as const;

export type FailureKind = (typeof FAILURE_KINDS)[number];

interface FailureFields extends Finding {
  /** How many sessions lose their last path. They then stay out of `value`. */
  cutOff: number;
  /** The intact network's total rate, less this one's. */
  trafficLost: number;
  /** Where sessions have priorities: the same two for each class, from the highest down. */
  classes?: { priority: number; cutOff: number; trafficLost: number }[];
  /** The greatest load over capacity when routers split the traffic by ECMP, and the index of the first link that has it. */
  ecmpUtilisation: number;
  fullestLink?: number;
  /** Only under the objective `utility`: `value`, and the intact network's less this one's. */
  utility: number;
  utilityLost: number;
}

export type Failure<O extends Objective = Objective> = Pick<
  FailureFields,
  FieldsUnder<O, FailureFields, "utility" | "utilityLost">
>;

export interface Failures<O extends Objective = Objective> {
  of: FailureKind;
  failures: Failure<O>[];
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

/** Capacity for a link and its reverse. */
export interface Addition extends Case {
  add: number;
  /** `upgradeCost` × `add`. */
  cost: number;
}

export interface Plan {
  /** `rounded`: the plan was optimal until whole steps took its gap past the tolerance. */
  status: Exclude<Status, "infeasible"> | "rounded";
  /** What the additions cost. No plan that survives costs less than the `bound`. */
  value: number;
  bound: number;
  gap: number;
  /** The dearest first. */
  additions: Addition[];
  /** The failures that cut sessions off, whatever is added. The plan carries the rest of their traffic. */
  unsurvivable: (Case & { cutOff: number; trafficLost: number })[];
  /** What fails, and how many such failures there are. */
  of: FailureKind;
  failures: number;
  /** The sessions that have no path even in the intact network. */
  unreachable: number;
  step?: number;
}
