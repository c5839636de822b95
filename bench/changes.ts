// Problems that change: series of traffic matrices, and flows that come and go on a fat tree.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Link, Problem, Session } from "fairflow";
import { type Random, seeded } from "./families.js";

export interface MatrixSeries {
  problem: Problem;
  /** Each has a demand for every session. */
  matrices: Float64Array[];
  /** The least utilisations, where they are published. */
  published?: number[];
}

/** A demand's logarithm keeps this share of its distance from the mean in each step. */
const PERSISTENCE = 0.9;
/** It then moves by up to this much either way. That is a standard deviation of a tenth. */
const SHOCK = 0.175;

/** Returns a function that gives the next step of a walk of each value about its start. */
export function drifting(values: number[], random: Random): () => Float64Array {
  const logs = values.map(() => 0);
  return () =>
    Float64Array.from(values, (value, i) => {
      logs[i] = PERSISTENCE * logs[i] + SHOCK * (2 * random() - 1);
      return value * Math.exp(logs[i]);
    });
}

export function driftingDemands(problem: Problem, count: number, seed = 0): MatrixSeries {
  const demands = problem.sessions.map(({ maxRate = 0 }) => maxRate);
  return { problem, matrices: Array.from({ length: count }, drifting(demands, seeded(seed))) };
}

/** GEANT's 677 measured matrices, if the folder of public networks has them. */
export function measuredGeant(networks: string | undefined): MatrixSeries | undefined {
  const pathOf = (extension: string): string => join(networks ?? "", "series", `GEANT.${extension}`);
  if (networks === undefined || !existsSync(pathOf("json"))) return undefined;
  const linesOf = (text: Buffer): string[] => text.toString().trim().split("\n");
  const graph: { nodes: unknown[]; links: { source: number; target: number; capacity: number }[] } = JSON.parse(
    readFileSync(pathOf("json"), "utf8"),
  );
  const nodes = [...graph.nodes.keys()];
  const pairs = nodes.flatMap((source) =>
    nodes.filter((node) => node !== source).map((destination) => ({ source, destination })),
  );
  const matrices = linesOf(gunzipSync(readFileSync(pathOf("hist.gz")))).map((line) => {
    const cells = line.trim().split(/\s+/);
    return Float64Array.from(pairs, ({ source, destination }) => Number(cells[source * nodes.length + destination]));
  });
  const problem: Problem = {
    objective: "least-utilisation",
    links: graph.links.map(({ source, target, capacity }) => ({ from: source, to: target, capacity })),
    sessions: pairs.map((pair, f) => ({ ...pair, maxRate: matrices[0][f] })),
  };
  return { problem, matrices, published: linesOf(readFileSync(pathOf("opt"))).map(Number) };
}

export type Flow = Session & { paths: [number[]] };

/** A fat tree of switches with that many ports, and flows between random hosts, each on one random shortest path. */
export function flowsOnFatTree(ports: number, random: Random): { links: Link[]; newFlow(): Flow } {
  const half = ports / 2;
  const hosts = ports * half * half;
  const links: Link[] = [];
  const indices = new Map<string, number>();
  const below = (count: number): number => Math.floor(random() * count);
  /** The nodes from a host up to a core switch, by the given choice at each of the two forks. */
  const climb = (host: number, first: number, second: number): string[] => [
    `host ${host}`,
    `edge ${Math.floor(host / half)}`,
    `aggregation ${Math.floor(host / half ** 2)}.${first}`,
    `core ${first}.${second}`,
  ];

  function connect(from: string, to: string): void {
    if (!indices.has(`${from}>${to}`)) indices.set(`${from}>${to}`, links.push({ from, to, capacity: 10 }) - 1);
  }

  for (let host = 0; host < hosts; host++) {
    const way = climb(host, host % half, Math.floor(host / half) % half);
    for (let i = 1; i < way.length; i++) {
      connect(way[i - 1], way[i]);
      connect(way[i], way[i - 1]);
    }
  }

  function newFlow(): Flow {
    const source = below(hosts);
    const forks = [below(half), below(half)] as const;
    const up = climb(source, ...forks);
    const down = climb((source + 1 + below(hosts - 1)) % hosts, ...forks);
    const top = up.findIndex((node, i) => node === down[i]);
    const way = [...up.slice(0, top), ...down.slice(0, top + 1).reverse()];
    const path = way.slice(1).map((to, i) => indices.get(`${way[i]}>${to}`) as number);
    return { source: up[0], destination: down[0], paths: [path] };
  }

  return { links, newFlow };
}
