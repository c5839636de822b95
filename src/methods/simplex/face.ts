// The searches of the levels after the first, which keep to the routings that the earlier ones leave open.
import type { Block } from "../../kernel/block.js";
import type { Run } from "../../kernel/slices.js";
import { reserve } from "../../proof/routes.js";
import { FACE } from "./layout.js";
import type { Simplex } from "./simplex.js";

/** About the nanoseconds for each link and destination. */
const LINK_WORK = 10;

export class Face {
  private readonly block: Block<typeof FACE>;

  constructor(private readonly simplex: Simplex) {
    const { kernel, net } = simplex.job.network;
    const { nodes, links, destinations, allowedPaths } = net;
    this.block = kernel.store.create(FACE, { nodes, links, destinations, allowedPaths });
    simplex.run.groupFace(net.ref, this.block.ref);
  }

  /** Takes in the last search, which proved a level. Returns false if the budget interrupts it. */
  narrow(): Run<boolean> {
    const { run, net, state, job } = this.simplex;
    return this.overDestinations((from, to) =>
      run.narrowFace(net, job.network.searcher.ref, this.block.ref, state.ref, job.prover.found.ref, from, to),
    );
  }

  /** As the prover's search, at the prices of its `found`. */
  search(): Run<boolean> {
    const { run, net, job } = this.simplex;
    const { found } = job.prover;
    return this.overDestinations((from, to) => {
      while (!run.searchFace(net, job.network.searcher.ref, this.block.ref, found.ref, from, to))
        reserve(job.network, found, 0, found.hopCapacity + this.block.nodes);
    });
  }

  private overDestinations(doSlice: (from: number, to: number) => void): Run<boolean> {
    const { destinations, links } = this.block;
    return this.simplex.job.budget.inSlices(destinations, LINK_WORK * destinations * links, doSlice);
  }
}
