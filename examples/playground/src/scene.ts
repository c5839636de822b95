// The problem being edited, with what the page must remember about it.
import type { NetworkNode, NodeId, PathResult, Problem } from "fairflow";
import type { Digest } from "./protocol.js";

export class Scene {
  readonly nodes: NetworkNode[];
  /** The values that the sliders scale. A link that came failed gets the largest capacity when it is restored. */
  readonly baseCapacity: number[];
  readonly baseWeight: number[];
  /** Each link's capacity while it is up. */
  readonly upCapacity: number[];
  link = 0;
  session: number | undefined;
  digest: Digest | undefined;
  paths: PathResult[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(readonly problem: Problem) {
    this.nodes = [];
    for (const node of [
      ...(problem.nodes ?? []),
      ...problem.links.flatMap(({ from, to }) => [{ id: from }, { id: to }]),
    ]) {
      if (!this.numbers.has(String(node.id))) this.numbers.set(String(node.id), this.nodes.push(node) - 1);
    }
    const largest = problem.links.reduce((most, { capacity }) => Math.max(most, capacity), 0) || 1;
    this.baseCapacity = problem.links.map(({ capacity }) => capacity || largest);
    this.upCapacity = [...this.baseCapacity];
    this.baseWeight = problem.sessions.map(({ weight = 1 }) => weight);
  }

  numberOf(id: NodeId): number {
    return this.numbers.get(String(id)) as number;
  }

  nameOf(id: NodeId): string {
    return this.nodes[this.numberOf(id)].label || String(id);
  }

  route(...ids: NodeId[]): string {
    return ids.map((id) => this.nameOf(id)).join(" → ");
  }
}
