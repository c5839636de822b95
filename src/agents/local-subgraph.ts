// One agent's site. The node runs the ordinary kernels on its local subgraph: itself (row 0), its neighbours (rows 1 on) and the
// links between them. Both ends of a link keep its flows, and compute the same bits.

import { twinKernel } from "../kernel/twin/kernel.js";
import { createEmptyArcBlock } from "../methods/paper/arc-block.js";
import type { Coroutine, Site } from "../methods/paper/site.js";
import type { Conversation } from "./conversation.js";
import { createSessionsBlock } from "./sessions.js";
import type { AgentSetup } from "./types.js";

/** Under a time limit, the agents compare their clocks after so many sweeps. */
const SWEEPS_BETWEEN_LOOKS = 64;

export class LocalSubgraph implements Site {
  readonly kernel = twinKernel();
  /** Its links, over all commodities, and the sessions that start here. */
  readonly arc: Site["arc"];
  readonly net: Site["net"];
  readonly sessions: number;
  sweeps = 0;
  private readonly began = performance.now();

  constructor(
    readonly setup: AgentSetup,
    readonly conversation: Conversation,
  ) {
    const { neighbours, links, sources, commodities } = setup;
    const { store } = this.kernel;
    const subgraph = {
      nodes: neighbours.length + 1,
      tail: links.map(({ outgoing, neighbour }) => (outgoing ? 0 : neighbour + 1)),
      head: links.map(({ outgoing, neighbour }) => (outgoing ? neighbour + 1 : 0)),
      capacity: links.map(({ capacity }) => capacity),
      source: new Int32Array(sources.length),
      commodity: sources.map(({ commodity }) => commodity),
    };
    this.sessions = setup.sessions;
    this.arc = createEmptyArcBlock(store, subgraph, commodities);
    this.arc.ownNodes = 1;
    this.arc.linkShare = 1 / 2;
    this.net = createSessionsBlock(store, sources);
  }

  combine(sums: number[], maxima?: number[]): Coroutine<number[]> {
    return this.conversation.combine(sums, maxima);
  }

  *flood(arrays: Float64Array[], relax: () => boolean): Coroutine<boolean> {
    const { conversation } = this;
    const rows = (): number[] => arrays.flatMap((array) => this.row(array));
    yield* conversation.spread(rows, (heard) => {
      for (const [i, array] of arrays.entries()) this.setNeighbourRows(array, heard, i * this.arc.commodities);
      return relax();
    });
    return true;
  }

  *sweep(count: number, momentum: number, stride: number): Coroutine<boolean> {
    const { timeLimit } = this.setup.options;
    for (let i = 0; i < count; i++, this.sweeps++) {
      if (timeLimit !== undefined && this.sweeps % SWEEPS_BETWEEN_LOOKS === 0) {
        const [isLate] = yield* this.combine([], [Number(performance.now() - this.began >= timeLimit)]);
        if (isLate) return false;
      }
      this.kernel.run.sweep(this.arc, 1, momentum, stride);
      yield* this.share(this.arc.potential);
    }
    return true;
  }

  /** One round: tells the neighbours this node's row, and takes in theirs. */
  *share(array: Float64Array): Coroutine<void> {
    this.setNeighbourRows(array, yield* this.conversation.exchange(this.row(array)));
  }

  /** One row of an array by commodity: this node's, or a link's. */
  row(array: Float64Array, index = 0): number[] {
    const { width, commodities } = this.arc;
    const row: number[] = new Array(commodities);
    for (let k = 0; k < commodities; k++) row[k] = array[index * width + k];
    return row;
  }

  private setNeighbourRows(array: Float64Array, rows: number[][], from = 0): void {
    const { width, commodities } = this.arc;
    for (let n = 0; n < rows.length; n++)
      for (let k = 0; k < commodities; k++) array[(n + 1) * width + k] = rows[n][from + k];
  }
}
