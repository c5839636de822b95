// What neighbours tell each other during a Newton step. Each list of values has one for each of the sender's destinations.
//
//   in the first round:   prices w;  and for a link to the receiver: flows x, scalings q, its terms of the offset, 1 / norm
//   in each sweep:        steps Δw
import { orderNorms } from "../../../assembly/paper/system.js";
import { FAR } from "../../methods/paper/site.js";
import type { NodeId } from "../../problem/types.js";
import { type Note, valuesOf } from "./frame.js";
import type { Local } from "./local.js";
import type { Subgraph } from "./subgraph.js";
import type { Notes, Rounds, Tree } from "./tree.js";

export class StepNotes {
  /** The subgraph whose destinations the neighbours were last told. */
  private announced: Subgraph | undefined;
  /** By neighbour: its destinations, and this node's index for each of them, or −1. */
  private readonly names: NodeId[][] = [];
  private readonly columns: number[][] = [];

  constructor(
    private readonly local: Local,
    private readonly tree: Tree,
  ) {}

  *exchangePrices(graph: Subgraph): Rounds<void> {
    yield* this.exchange(graph, this.tree.toAll(this.priceNote(graph)));
  }

  /** Fills in the incoming links. Returns the sum of their terms of this node's offset. */
  *exchangeLinks(graph: Subgraph): Rounds<Float64Array> {
    const { arc, heads } = graph;
    const { commodities, width, flow, scaling, offset, inverseNorm } = arc;
    const priceNote = this.priceNote(graph);
    const notes = this.tree.toAll(priceNote);
    for (let l = 0; commodities > 0 && l < arc.links; l++) {
      const values = [...priceNote.values];
      for (let k = 0; k < commodities; k++) values.push(flow[l * width + k]);
      for (let k = 0; k < commodities; k++) values.push(scaling[l * width + k]);
      for (let k = 0; k < commodities; k++) values.push(offset[(1 + heads[l]) * width + k]);
      values.push(inverseNorm[l]);
      notes[heads[l]] = { ...priceNote, values };
    }
    const heard = yield* this.exchange(graph, notes);

    const terms = new Float64Array(commodities);
    flow.fill(0, graph.inRow(0));
    scaling.fill(0, graph.inRow(0));
    for (const [n, columns] of this.columns.entries()) {
      const count = columns.length;
      if (heard[n]?.values.length === count) continue;
      const values = valuesOf(heard[n], n, 4 * count + 1);
      const row = graph.inRow(n);
      for (let i = 0; i < count; i++) {
        const k = columns[i];
        if (k < 0) continue;
        flow[row + k] = values[count + i];
        scaling[row + k] = values[2 * count + i];
        terms[k] += values[3 * count + i];
      }
      inverseNorm[arc.links + n] = values[4 * count];
    }
    if (commodities > 0) orderNorms(arc);
    return terms;
  }

  *exchangeSteps({ arc }: Subgraph): Rounds<void> {
    const { commodities, width, potential } = arc;
    const own: number[] = [];
    for (let k = 0; k < commodities; k++) own.push(potential[k]);
    const heard = yield this.tree.toAll({ values: own });
    for (let n = 0; n < this.columns.length; n++) {
      const columns = this.columns[n];
      const values = valuesOf(heard[n], n, columns.length);
      for (let i = 0; i < columns.length; i++) if (columns[i] >= 0) potential[(1 + n) * width + columns[i]] = values[i];
    }
  }

  /** A node without transit offers a price only for itself. */
  private priceNote(graph: Subgraph): Note {
    const { local, announced } = this;
    const { destinations } = graph.members;
    const values = destinations.map((id, k) => (local.transit || local.is(id) ? graph.prices[k] : FAR));
    return graph === announced ? { values } : { values, names: [...destinations] };
  }

  /** Sends notes that begin with prices, and takes in the neighbours' prices. */
  private *exchange(graph: Subgraph, notes: Notes): Rounds<Notes> {
    const { prices, arc, destinationIndex } = graph;
    const isNewGraph = graph !== this.announced;
    this.announced = graph;
    const heard = yield notes;
    prices.fill(FAR, arc.width);
    for (let n = 0; n < this.tree.neighbours; n++) {
      const { names, values = [] } = heard[n] ?? {};
      this.names[n] = names ?? this.names[n] ?? [];
      if (names || isNewGraph) this.columns[n] = this.names[n].map((id) => destinationIndex.get(id) ?? -1);
      const columns = this.columns[n];
      if (values.length !== 4 * columns.length + 1) valuesOf(heard[n], n, columns.length);
      for (const [i, k] of columns.entries()) if (k >= 0) prices[(1 + n) * arc.width + k] = Math.min(FAR, values[i]);
    }
    return heard;
  }
}
