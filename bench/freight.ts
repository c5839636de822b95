// Seeded least-cost problems in the manner of the classic grid and planar benchmarks.
import { createSolver, type Problem } from "fairflow";
import { generateWithPoints, seeded } from "./families.js";
import { shapeOf } from "./shapes.js";

export interface Freight {
  kind: "grid" | "planar";
  nodes: number;
  sessions: number;
  /** The least utilisation at which the demands can be carried. */
  load: number;
  seed?: number;
}

const solver = await createSolver();

/** A grid's links cost from 1 to 100 at random, and a planar network's their length. */
function networkOf({ kind, nodes, sessions, seed = 0 }: Freight): Problem {
  if (kind === "grid") {
    const random = seeded(seed);
    const grid = shapeOf(`grid-${Math.round(Math.sqrt(nodes))}-${sessions}`, seed) as Problem;
    return { ...grid, links: grid.links.map((link) => ({ ...link, cost: Math.ceil(100 * random()) })) };
  }
  const { problem, points } = generateWithPoints(
    { nodes, neighbours: 5, sessions, capacities: [1, 4], weights: [0.3, 3] },
    seed,
  );
  const lengthOf = (...ends: unknown[]): number => {
    const [a, b] = ends.map((id) => points[Number(String(id).slice(1))]);
    return Math.ceil(1e4 * Math.hypot(a.x - b.x, a.y - b.y));
  };
  return { ...problem, links: problem.links.map((link) => ({ ...link, cost: lengthOf(link.from, link.to) })) };
}

export function freightProblem(freight: Freight): Problem {
  const { links, sessions } = networkOf(freight);
  const demands = (factor: number): Problem["sessions"] =>
    sessions.map(({ source, destination, weight = 1 }) => ({ source, destination, maxRate: factor * weight }));
  const options = { shortest: false, tolerance: 1e-3 };
  const { value } = solver.solve({ objective: "least-utilisation", links, sessions: demands(1) }, options);
  return { objective: "least-cost", links, sessions: demands(freight.load / value) };
}
