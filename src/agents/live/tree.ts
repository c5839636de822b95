// Sums and floods over the whole network, for tasks that run in lockstep. Every node leaves each of them in the same round.
import { type Note, UnexpectedNote, valuesOf } from "./frame.js";

/** By neighbour. */
export type Notes = (Note | undefined)[];

/** A task yields its notes for a round, and resumes with the notes that its neighbours sent in that round. */
export type Rounds<Result> = Generator<Notes, Result, Notes>;

/** Adds a child's note to the total so far. */
export type Merge = (total: Note, note: Note, child: number) => Note;

/** This node's place in an epoch's spanning tree. Neighbours are numbered from 0. */
export class Tree {
  /** They are known after the epoch's first round. */
  readonly children: number[] = [];
  /** No two nodes are more hops apart. It is known after the first sum. */
  diameter = Infinity;

  constructor(
    readonly neighbours: number,
    /** The root has none. */
    readonly parent: number | undefined,
  ) {}

  toAll(note: Note): Notes {
    return new Array(this.neighbours).fill(note);
  }

  /** Merges every node's note on the way up the tree, and hands the result down. So all nodes get the same bits. */
  *combine(own: Note, merge: Merge): Rounds<Note> {
    const { parent, children } = this;
    let total = own;
    let height = 0;
    let depth = 0;
    for (let waiting = children.length; waiting > 0; ) {
      const heard = yield [];
      for (const child of children) {
        const note = heard[child];
        if (!note) continue;
        total = merge(total, note, child);
        height = Math.max(height, 1 + (note.height ?? 0));
        waiting--;
      }
    }
    if (parent !== undefined) {
      let answer = (yield this.to([parent], { ...total, height }))[parent];
      while (!answer) answer = (yield [])[parent];
      if (answer.height === undefined || answer.depth === undefined) throw new UnexpectedNote(parent);
      // Merging checks the note's shape.
      merge(own, answer, parent);
      total = { values: answer.values, ...(answer.names && { names: answer.names }) };
      height = answer.height;
      depth = answer.depth + 1;
    }
    if (depth < height) yield this.to(children, { ...total, height, depth });
    for (let round = depth + 1; round < height; round++) yield [];
    this.diameter = 2 * height;
    return total;
  }

  /** Combines lists of numbers, entry by entry. */
  *reduce(own: number[], operation: (a: number, b: number) => number): Rounds<number[]> {
    const total = yield* this.combine({ values: own }, ({ values }, note, child) => ({
      values: valuesOf(note, child, own.length).map((value, i) => operation(values[i], value)),
    }));
    return total.values;
  }

  /**
   * Sends each neighbour `valuesFor` it, and calls `update` with the latest values from each, until no node's update
   * changes anything. News of a change reaches every node within `diameter` rounds, so a longer silence is the end.
   */
  *flood(valuesFor: (neighbour: number) => number[], update: (latest: number[][]) => boolean): Rounds<void> {
    const latest: number[][] = [];
    let count = 0;
    let lastChange = 0;
    let announced = 0;
    for (let round = 1, hasChanged = true; round <= lastChange + 1 + this.diameter; round++) {
      let notes: Notes = [];
      if (hasChanged) notes = Array.from({ length: this.neighbours }, (_, n) => ({ values: valuesFor(n), lastChange }));
      else if (lastChange > announced) notes = this.toAll({ values: [], lastChange });
      if (round === 1) count = notes[0]?.values.length ?? 0;
      announced = lastChange;
      const heard = yield notes;
      let hasNews = round === 1;
      for (let n = 0; n < this.neighbours; n++) {
        const note = heard[n];
        lastChange = Math.max(lastChange, Math.min(round, note?.lastChange ?? 0));
        if (round > 1 && !note?.values.length) continue;
        latest[n] = valuesOf(note, n, count);
        hasNews = true;
      }
      hasChanged = hasNews && update(latest);
      if (hasChanged) lastChange = round;
    }
  }

  private to(neighbours: number[], note: Note): Notes {
    const notes: Notes = [];
    for (const n of neighbours) notes[n] = note;
    return notes;
  }
}
