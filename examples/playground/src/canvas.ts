// Where the nodes of a problem that is being edited stand, and where there is room for another.
import type { NetworkNode, Problem } from "fairflow";
import { type Layout, listNodes, type Point, passing, WIDTH } from "../../../src/analysis/drawing/placement.js";

const LEAST_HEIGHT = 620;
/** What a new node keeps between itself and the border, other nodes and links. */
const ROOM = 28;
/** The places that are tried for it, on a spiral from the one that is wanted. */
const TRIES = 600;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export class Canvas {
  readonly width = WIDTH;
  readonly height: number;
  private readonly first = new Map<string, Point>();
  /** Nodes whose coordinates are the canvas's own, with y upwards. */
  private readonly pinned = new WeakSet<NetworkNode>();

  /** Starts from a first layout, which a blank network lacks. */
  constructor({ nodes = [], height = 0 }: Partial<Layout> = {}) {
    this.height = Math.round(Math.max(height, LEAST_HEIGHT));
    for (const { id, x, y } of nodes) this.first.set(String(id), { x, y: y + (this.height - height) / 2 });
  }

  layoutOf(problem: Problem): Layout {
    const { nodes, numbers } = listNodes(problem);
    const { width, height } = this;
    return { nodes: nodes.map((node) => ({ ...node, ...this.placeOf(node) })), numbers, width, height };
  }

  /** The problem's nodes with `node`, which may be new, at `point`. All take coordinates, so that a download keeps the picture. */
  withNode(problem: Problem, node: NetworkNode, point: Point): NetworkNode[] {
    const { nodes, numbers } = this.layoutOf(problem);
    nodes[numbers.get(String(node.id)) ?? nodes.length] = { ...node, ...this.inside(point) };
    const pinned = nodes.map((own) => ({ ...own, x: Math.round(own.x), y: Math.round(this.height - own.y) }));
    for (const own of pinned) this.pinned.add(own);
    return pinned;
  }

  inside({ x, y }: Point): Point {
    return { x: Math.max(ROOM, Math.min(this.width - ROOM, x)), y: Math.max(ROOM, Math.min(this.height - ROOM, y)) };
  }

  /** The nearest place to `wanted` that is `room` from every node and link, or else the clearest that was tried. */
  clearSpot(problem: Problem, wanted: Point, room = ROOM): Point {
    const { nodes, numbers } = this.layoutOf(problem);
    const lines = problem.links.map(({ from, to }) => [from, to].map((id) => nodes[numbers.get(String(id)) as number]));
    const clearance = (point: Point): number =>
      Math.min(
        ...nodes.map(({ x, y }) => Math.hypot(x - point.x, y - point.y)),
        ...lines
          .map(([a, b]) => passing(a, b, point))
          .map(({ along, aside }) => (along > 0 && along < 1 ? Math.abs(aside) : Infinity)),
      );
    let best = { point: wanted, clear: -1 };
    for (let i = 0; i < TRIES && best.clear < room; i++) {
      const [radius, angle] = [(room / 3) * Math.sqrt(i), i * GOLDEN_ANGLE];
      const point = this.inside({ x: wanted.x + radius * Math.cos(angle), y: wanted.y + radius * Math.sin(angle) });
      const clear = clearance(point);
      if (clear > best.clear) best = { point, clear };
    }
    return best.point;
  }

  private placeOf(node: NetworkNode): Point {
    if (this.pinned.has(node)) return { x: node.x as number, y: this.height - (node.y as number) };
    return this.first.get(String(node.id)) ?? { x: this.width / 2, y: this.height / 2 };
  }
}
