// What live nodes send each other. In each round a node sends each neighbour one frame, with a note from each of its tasks.
import { isRecord } from "../../problem/checks.js";
import type { NodeId } from "../../problem/types.js";
import { isName } from "./local.js";

/** A network can have sessions to at most so many destinations. */
export const MOST_DESTINATIONS = 10_000;
/** The longest note has a few numbers for each destination. */
const MOST_VALUES = 5 * MOST_DESTINATIONS;

export interface Note {
  values: number[];
  /** The destinations that the values are for, where the receiver may not know them. */
  names?: NodeId[];
  /** In a sum over the tree: the height of the sender's subtree on the way up, and of the whole tree on the way down. */
  height?: number;
  /** On the way down: the sender's depth in the tree. */
  depth?: number;
  /** In a flood: the last round in which the sender knows that some node changed its values. */
  lastChange?: number;
}

/** Of two epochs, the one with the greater number is later. The root's id breaks a tie. */
export interface EpochName {
  number: number;
  root: NodeId;
}

export const TASKS = ["routes", "census", "step", "survey"] as const;

export type Task = (typeof TASKS)[number];

export interface Frame extends Partial<Record<Task, Note>> {
  /** In the first frame of an epoch. `isParent`: the receiver is the sender's parent in the epoch's tree. */
  epoch?: EpochName & { isParent: boolean };
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

function areNumbers(values: unknown[]): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** Whether a node's own frames for one round hold only finite numbers. Most of their notes are the same for all neighbours. */
export function areFinite(frames: Frame[]): boolean {
  return TASKS.every((task) =>
    frames.every(({ [task]: note }, n) => !note || (n > 0 && note === frames[0][task]) || areNumbers(note.values)),
  );
}

function isNote(note: unknown): boolean {
  if (!isRecord(note)) return false;
  const { values, names, height = 0, depth = 0, lastChange = 0 } = note;
  if (!(Array.isArray(values) && values.length <= MOST_VALUES && areNumbers(values))) return false;
  if (names !== undefined && !(Array.isArray(names) && names.length <= MOST_VALUES && [...names].every(isName)))
    return false;
  return isCount(height) && isCount(depth) && isCount(lastChange);
}

export function isFrame(message: object): message is Frame {
  const { epoch, routes, census, step, survey } = message as Record<string, unknown>;
  const isEpoch = isRecord(epoch) && isCount(epoch.number) && isName(epoch.root) && typeof epoch.isParent === "boolean";
  return (
    (epoch === undefined || isEpoch) &&
    isNote(step) &&
    (routes === undefined || isNote(routes)) &&
    (census === undefined || isNote(census)) &&
    (survey === undefined || isNote(survey))
  );
}

/** A neighbour's note is well formed, but not what its task expects in this round. */
export class UnexpectedNote extends Error {
  constructor(readonly neighbour: number) {
    super("unexpected note");
  }
}

/** The values of a neighbour's note, which must be so many. */
export function valuesOf(note: Note | undefined, neighbour: number, count: number): number[] {
  if (note?.values.length !== count) throw new UnexpectedNote(neighbour);
  return note.values;
}
