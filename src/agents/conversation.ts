// How an agent talks: with all its neighbours at once, and network-wide along a spanning tree.
import { type Coroutine, FAR } from "../methods/paper/site.js";

export class Conversation {
  /** The tree's. */
  private height = 0;
  /** The index of the neighbour towards the tree's root, or −1 at the root. */
  private parent = -1;
  private readonly children: number[] = [];

  constructor(
    readonly neighbours: number,
    private readonly send: (neighbour: number, values: number[]) => void,
  ) {}

  /** One round: tells every neighbour the same values, and returns theirs. */
  *exchange(values: number[]): Coroutine<number[][]> {
    for (let k = 0; k < this.neighbours; k++) this.send(k, values);
    const heard: number[][] = [];
    for (let k = 0; k < this.neighbours; k++) heard.push(yield k);
    return heard;
  }

  /** Exchanges `values` and lets `update` change them, until no node's change. */
  *spread(values: () => number[], update: (heard: number[][]) => boolean): Coroutine<void> {
    for (let isUnsettled = true; isUnsettled; ) {
      let hasChanged = false;
      for (let round = 0; round <= 2 * this.height; round++) hasChanged = update(yield* this.exchange(values()));
      isUnsettled = (yield* this.combine([], [Number(hasChanged)]))[0] > 0;
    }
  }

  /** Builds a breadth-first tree from the lowest-numbered node in reach. */
  *buildTree(number: number, neighbourNumbers: number[], nodes: number): Coroutine<void> {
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
   * come back down, so every node gets the same bits whatever the timing. A value that JSON cannot carry counts as `FAR`.
   */
  *combine(sums: number[], maxima: number[] = []): Coroutine<number[]> {
    let values = [...sums, ...maxima].map((value) => (value < FAR ? Math.max(value, -FAR) : FAR));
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
