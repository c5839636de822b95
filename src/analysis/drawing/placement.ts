// Where each node is drawn: near its own coordinates if the file has them, else by the network's shape.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { NetworkNode, ReadonlyProblem } from "../../problem/types.js";

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  nodes: (NetworkNode & Point)[];
  /** Each node's index, by its id as a string. */
  numbers: Map<string, number>;
  width: number;
  height: number;
}

/** Past these a drawing shows nothing that a table would not. */
export const MOST_NODES = 3000;
export const MOST_LINKS = 20_000;
export const WIDTH = 1000;
const MOST_HEIGHT = 860;
const LEAST_HEIGHT = 240;
const MARGIN = 56;

export function listNodes({ nodes = [], links }: ReadonlyProblem): Pick<Layout, "numbers"> & { nodes: NetworkNode[] } {
  const [all, numbers] = [[] as NetworkNode[], new Map<string, number>()];
  for (const node of [...nodes, ...links.flatMap(({ from, to }) => [{ id: from }, { id: to }])])
    if (!numbers.has(String(node.id))) numbers.set(String(node.id), all.push(node) - 1);
  return { nodes: all, numbers };
}

/** Where a point lies from the line through `a` and `b`: `along` it, from 0 at `a` to 1 at `b`, and how far `aside`. */
export function passing(a: Point, b: Point, { x, y }: Point): { along: number; aside: number } {
  const [across, down] = [b.x - a.x, b.y - a.y];
  const length = Math.hypot(across, down) || 1;
  return {
    along: ((x - a.x) * across + (y - a.y) * down) / length ** 2,
    aside: ((x - a.x) * down - (y - a.y) * across) / length,
  };
}

function hopsFrom(start: number, neighbours: number[][]): number[] {
  const hops = neighbours.map(() => -1);
  hops[start] = 0;
  for (let queue = [start], i = 0; i < queue.length; i++)
    for (const next of neighbours[queue[i]].filter((n) => hops[n] < 0)) {
      hops[next] = hops[queue[i]] + 1;
      queue.push(next);
    }
  return hops;
}

/** Springs alone leave a large network tangled, so they start from hop counts to four far corners. */
function byShape(neighbours: number[][]): Point[] {
  const hopsFromBest = (score: (n: number) => number): number[] => {
    const start = neighbours.reduce((best, _, n) => (score(n) > score(best) ? n : best), 0);
    return hopsFrom(start, neighbours);
  };
  const middle = hopsFromBest((n) => neighbours[n].length);
  const corners = [hopsFromBest((n) => middle[n])];
  while (corners.length < 4) corners.push(hopsFromBest((n) => Math.min(...corners.map((hops) => hops[n]))));
  const along = (a: number, b: number, n: number): number => 15 * (corners[a][n] - corners[b][n]);
  const points = neighbours.map((_, n) => ({
    x: along(0, 1, n) + 5 * Math.cos(n),
    y: along(2, 3, n) + 5 * Math.sin(n),
  }));
  const springs = neighbours.flatMap((others, source) =>
    others.filter((n) => n > source).map((target) => ({ source, target })),
  );
  forceSimulation(points)
    .stop()
    .force("links", forceLink(springs).distance(30))
    .force("apart", forceManyBody().strength(-60))
    .force("x", forceX().strength(0.006))
    .force("y", forceY().strength(0.012))
    .tick(points.length > 1000 ? 80 : 300);
  return points;
}

/** North is up. A node without coordinates goes among its neighbours. */
function byCoordinates(nodes: NetworkNode[], neighbours: number[][], isPlaced: boolean[]): Point[] {
  const placed = nodes.filter((_, n) => isPlaced[n]) as Point[];
  const mean = (points: Point[], axis: keyof Point): number =>
    points.reduce((sum, point) => sum + point[axis] / points.length, 0);
  const isGeographic =
    placed.every(({ x, y }) => Math.abs(x) <= 180 && Math.abs(y) <= 85) && placed.some(({ x }) => x % 1 !== 0);
  const squeeze = isGeographic ? Math.cos((mean(placed, "y") * Math.PI) / 180) : 1;
  const centre = { x: mean(placed, "x"), y: mean(placed, "y") };
  const points = nodes
    .map((node, n) => (isPlaced[n] ? (node as Point) : centre))
    .map(({ x, y }) => ({ x: x * squeeze, y: -y }));
  for (let round = 0; round < 50; round++) {
    for (const [n, others] of neighbours.entries()) {
      const around = isPlaced[n] ? [] : others.map((other) => points[other]);
      if (around.length > 0) points[n] = { x: mean(around, "x"), y: mean(around, "y") };
    }
  }
  return points;
}

/** Scales the points into the drawing, and returns its height. */
function frame(points: Point[]): number {
  const [[left, wide], [top, high]] = (["x", "y"] as const).map((axis) => {
    const values = points.map((point) => point[axis] / 2);
    return [Math.min(...values), Math.max(...values) - Math.min(...values)];
  });
  const most = Math.min((WIDTH - 2 * MARGIN) / wide, (MOST_HEIGHT - 2 * MARGIN) / high);
  const scale = Number.isFinite(most) ? most : 0;
  const height = Math.max(LEAST_HEIGHT, (high * scale || 0) + 2 * MARGIN);
  for (const point of points) {
    point.x = WIDTH / 2 + (point.x / 2 - left - wide / 2) * scale;
    point.y = height / 2 + (point.y / 2 - top - high / 2) * scale;
  }
  return height;
}

/** Moves nodes that would hide each other, such as those of one city, a little apart. */
function spread(points: Point[], height: number): void {
  const homes = points.map((point) => ({ ...point }));
  const room = Math.min(16, 0.17 * Math.sqrt((WIDTH * height) / points.length));
  forceSimulation(points)
    .stop()
    .force("apart", forceCollide(room).iterations(2))
    .force("x", forceX((_, n) => homes[n].x).strength(0.05))
    .force("y", forceY((_, n) => homes[n].y).strength(0.05))
    .tick(60);
}

/** The same problem always gives the same layout. One that is too large to draw gives none. */
export function layOut(problem: ReadonlyProblem): Layout | undefined {
  if (problem.links.length > MOST_LINKS) return undefined;
  const { nodes, numbers } = listNodes(problem);
  if (nodes.length > MOST_NODES || nodes.length === 0) return undefined;
  const sets = nodes.map(() => new Set<number>());
  for (const { from, to } of problem.links) {
    const [a, b] = [from, to].map((id) => numbers.get(String(id)) as number);
    if (a === b) continue;
    sets[a].add(b);
    sets[b].add(a);
  }
  const neighbours = sets.map((set) => [...set]);
  // Files write 0, 0 for a place that they do not know. Where it is the only such node, it is more likely a real origin.
  const isOrigin = ({ x, y }: NetworkNode): boolean => x === 0 && y === 0;
  const hasUnknown = nodes.filter(isOrigin).length > 1;
  const isPlaced = nodes.map((node) => node.x !== undefined && node.y !== undefined && !(hasUnknown && isOrigin(node)));
  const points =
    isPlaced.filter(Boolean).length > nodes.length / 2
      ? byCoordinates(nodes, neighbours, isPlaced)
      : byShape(neighbours);
  spread(points, frame(points));
  const height = frame(points);
  return {
    nodes: nodes.map((node, n) => ({ ...node, x: points[n].x, y: points[n].y })),
    numbers,
    width: WIDTH,
    height,
  };
}
