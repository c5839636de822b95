// The routings that the levels so far leave open, and the searches that keep to them.
import { SEARCH_WORK } from "../../../assembly/problem/work.js";
import type { Block } from "../../kernel/block.js";
import { Done, type Run } from "../../kernel/slices.js";
import { FACE } from "./layout.js";
import type { Simplex } from "./simplex.js";

export class Face {
  block: Block<typeof FACE>;
  private isNarrowed = false;

  constructor(private readonly simplex: Simplex) {
    this.block = this.create(1);
  }

  /** About the work of a search. */
  get work(): number {
    return SEARCH_WORK * this.block.destinations * this.block.links;
  }

  /** Narrows the face by the last search, which proved a level. Returns false if the budget interrupts it. */
  narrow(): Run<boolean> {
    const { run, net, state, job } = this.simplex;
    if (job.network.net.costLimits > 0) return new Done(true);
    if (!this.isNarrowed) this.block = this.create(this.block.destinations);
    this.isNarrowed = true;
    return job.budget.inSlices(this.block.destinations, this.work, (from, to) =>
      run.narrowFace(net, job.network.searchers[0].ref, this.block.ref, state.ref, job.prover.found.ref, from, to),
    );
  }

  /** Finds every session's cheapest price, at the prices of the prover's `found`. */
  search(): Run<boolean | number> {
    const { run, net, job } = this.simplex;
    const { found } = job.prover;
    run.wantBelow(net, 0);
    if (!this.isNarrowed) return job.prover.price(found);
    return job.budget.inSlices(this.block.destinations, this.work, (from, to) =>
      run.searchFace(net, job.network.searchers[0].ref, this.block.ref, found.ref, from, to),
    );
  }

  private create(barredRows: number): Block<typeof FACE> {
    const { kernel, net } = this.simplex.job.network;
    const { nodes, links, destinations, allowedPaths } = net;
    const block = kernel.store.create(FACE, { nodes, links, destinations, barredRows, allowedPaths });
    this.simplex.run.groupFace(net.ref, block.ref);
    return block;
  }
}
