// How an agent talks: with all its neighbours at once, and network-wide along a spanning tree.

/** A piece of an agent's program. It yields a neighbour's index, and resumes with that neighbour's next message. */
export type Talk<Result> = Generator<number, Result, number[]>;

export class Conversation {
  /** The tree's. */
  height = 0;
  /** The index of the neighbour towards the tree's root, or −1 at the root. */
  private parent = -1;
  private readonly children: number[] = [];

  constructor(
    readonly neighbours: number,
    private readonly send: (neighbour: number, values: number[]) => void,
  ) {}

  /** One round: tells every neighbour the same values, and returns theirs. */
  *exchange(values: number[]): Talk<number[][]> {
    for (let k = 0; k < this.neighbours; k++) this.send(k, values);
    const heard: number[][] = [];
    for (let k = 0; k < this.neighbours; k++) heard.push(yield k);
    return heard;
  }

  /** Builds a breadth-first tree from the lowest-numbered node in reach. */
  *buildTree(number: number, neighbourNumbers: number[], nodes: number): Talk<void> {
    let [root, depth] = [number, 0];
    for (let round = 1; round < nodes; round++) {
      for (const [k, [theirRoot, theirDepth]] of (yield* this.exchange([root, depth])).entries()) {
        if (theirRoot > root || (theirRoot === root && theirDepth + 1 >= depth)) continue;
        [root, depth, this.parent] = [theirRoot, theirDepth + 1, k];
      }
    }
    const parents = yield* this.exchange([neighbourNumbers[this.parent] ?? -1]);
    for (const [k, [parent]] of parents.entries()) if (parent === number) this.children.push(k);
    [this.height] = yield* this.combine([], [depth]);
  }

  /**
   * The network-wide sums of `sums`, followed by the maxima of `maxima`. They go up the tree in a fixed order and
   * come back down, so every node gets the same bits whatever the timing.
   */
  *combine(sums: number[], maxima: number[] = []): Talk<number[]> {
    let values = [...sums, ...maxima];
    for (const child of this.children) {
      const theirs = yield child;
      values = values.map((value, i) => (i < sums.length ? value + theirs[i] : Math.max(value, theirs[i])));
    }
    if (this.parent >= 0) {
      this.send(this.parent, values);
      values = yield this.parent;
    }
    for (const child of this.children) this.send(child, values);
    return values;
  }
}
