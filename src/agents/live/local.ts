// All that a node is told: its id, its links and its sessions. Each entry is checked, and replaced whole when it changes.
import * as check from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { show } from "../../text.js";
import type { SessionOptions } from "./types.js";

/** Ids travel in messages, whose size is limited. */
const LONGEST_ID = 1000;

export interface OwnLink {
  readonly neighbour: NodeId;
  readonly capacity: number;
}

export interface OwnSession extends Readonly<Required<SessionOptions>> {
  readonly id: NodeId;
}

export const isName = (value: unknown): value is NodeId => check.isId(value) && String(value).length <= LONGEST_ID;

export function readName(place: string, value: unknown): NodeId {
  return isName(value) ? value : check.expected(place, `${check.ID}, of at most ${LONGEST_ID} characters`, value);
}

/** Refuses anything but an object with some of these keys. */
export function readFields(place: string, value: unknown, keys: readonly string[]): Record<string, unknown> {
  if (!check.isRecord(value)) check.expected(place, `an object with ${keys.join(", ")}`, value);
  for (const key in value) if (!keys.includes(key)) check.unknownKey(place, key, keys);
  return value;
}

/** Orders ids by their text, so that `1` and `"1"` are equal. */
export function compareIds(a: NodeId, b: NodeId): number {
  if (a === b) return 0;
  const first = String(a);
  const second = String(b);
  return first < second ? -1 : Number(first > second);
}

/** A map in which `1` and `"1"` are one key. */
export class IdMap<Value> extends Map<NodeId, Value> {
  override get(id: NodeId): Value | undefined {
    return super.get(String(id));
  }

  override has(id: NodeId): boolean {
    return super.has(String(id));
  }

  override set(id: NodeId, value: Value): this {
    return super.set(String(id), value);
  }

  override delete(id: NodeId): boolean {
    return super.delete(String(id));
  }
}

/** Each id's place in a list. */
export const indexOfIds = (ids: readonly NodeId[]): IdMap<number> => new IdMap(ids.map((id, i) => [id, i]));

export class Local {
  readonly links = new IdMap<OwnLink>();
  readonly sessions = new IdMap<OwnSession>();

  constructor(
    readonly id: NodeId,
    readonly transit: boolean,
  ) {}

  is(id: NodeId): boolean {
    return compareIds(id, this.id) === 0;
  }

  readLink(neighbour: unknown, capacity: unknown): OwnLink {
    const id = readName("neighbour", neighbour);
    if (this.is(id)) check.invalid("neighbour", `${show(id)} is this node. A link joins two nodes.`);
    if (!check.isCapacity(capacity)) check.expected(`link ${show(id)}: capacity`, check.CAPACITY, capacity);
    return { neighbour: id, capacity };
  }

  readSession(given: unknown, options: unknown): OwnSession {
    const id = readName("session", given);
    const place = `session ${show(id)}`;
    const fields = readFields(place, options, ["destination", "weight", "alpha", "maxRate"]);
    const { weight = 1, alpha = 1, maxRate = Infinity } = fields;
    const destination = readName(`${place}: destination`, fields.destination);
    if (this.is(destination))
      check.invalid(`${place}: destination`, `${show(destination)} is also the source. A session joins two nodes.`);
    if (!check.isWeight(weight)) check.expected(`${place}: weight`, check.WEIGHT, weight);
    if (!check.isAlpha(alpha)) check.expected(`${place}: alpha`, check.ALPHA, alpha);
    if (!check.isMaxRate(maxRate)) check.expected(`${place}: maxRate`, check.MAX_RATE, maxRate);
    return { id, destination, weight, alpha, maxRate };
  }
}
