// Seeded problems whose shape is hard on a solver: ties, many paths, many congested links, long paths.
import type { Link, NodeId, Problem, Session } from "fairflow";
import { logUniform, type Random, seeded } from "./families.js";

type Shape = (random: Random) => Problem;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const widths = (random: Random) => (): number => 1 + 9 * random();

function duplex(pairs: [NodeId, NodeId][], capacity = (): number => 1): Link[] {
  return pairs.flatMap(([a, b]) => {
    const link = { from: a, to: b, capacity: capacity() };
    return [link, { ...link, from: b, to: a }];
  });
}

/** The nodes in a random circle, each paired with the next. */
function circle(random: Random, nodes: NodeId[]): [NodeId, NodeId][] {
  const order = nodes.map((node) => ({ node, key: random() })).sort((a, b) => a.key - b.key);
  return order.map(({ node }, i) => [node, order[(i + 1) % order.length].node]);
}

/** `count` random pairs with random weights, or without a count, one session from and one to each node. */
function traffic(random: Random, nodes: NodeId[], count?: number): Session[] {
  if (count === undefined) return circle(random, nodes).map(([source, destination]) => ({ source, destination }));
  return upTo(count).map(() => {
    const a = Math.floor(random() * nodes.length);
    const b = (a + 1 + Math.floor(random() * (nodes.length - 1))) % nodes.length;
    return { source: nodes[a], destination: nodes[b], weight: logUniform(random, [0.3, 3]) };
  });
}

/** The neighbours in a square of nodes, with or without those round its edges. */
function square(side: number, wraps: boolean): [NodeId, NodeId][] {
  return upTo(side).flatMap((i) =>
    upTo(wraps ? side : side - 1).flatMap((j): [NodeId, NodeId][] => [
      [i * side + j, i * side + ((j + 1) % side)],
      [j * side + i, ((j + 1) % side) * side + i],
    ]),
  );
}

export const BUILDERS = {
  /** One session from the whole left side of a grid to the whole right. */
  sides:
    (side: number): Shape =>
    (random) => ({
      links: [
        ...duplex(square(side, false), widths(random)),
        ...upTo(side).map((row) => ({ from: "left", to: row * side, capacity: 1000 })),
        ...upTo(side).map((row) => ({ from: (row + 1) * side - 1, to: "right", capacity: 1000 })),
      ],
      sessions: [{ source: "left", destination: "right" }],
    }),

  /** A few sessions that share an open grid. Each needs hundreds of paths. */
  grid:
    (side: number, count: number): Shape =>
    (random) => ({ links: duplex(square(side, false)), sessions: traffic(random, upTo(side * side), count) }),

  torus:
    (side: number): Shape =>
    (random) => ({ links: duplex(square(side, true)), sessions: traffic(random, upTo(side * side)) }),

  hypercube:
    (bits: number): Shape =>
    (random) => ({
      links: upTo(bits).flatMap((bit) => upTo(2 ** bits).map((from) => ({ from, to: from ^ (2 ** bit), capacity: 1 }))),
      sessions: traffic(random, upTo(2 ** bits)),
    }),

  /** A fat tree of switches with that many ports, and its hosts. */
  fatTree:
    (ports: number, count?: number): Shape =>
    (random) => {
      const half = ports / 2;
      const hosts = upTo(ports * half * half);
      const pairs = hosts.flatMap((host): [NodeId, NodeId][] => {
        const [rack, port] = [Math.floor(host / half), host % half];
        return [
          [host, `rack ${rack}`],
          [`rack ${rack}`, `spine ${rack - (rack % half) + port}`],
          [`spine ${rack}`, `core ${(rack % half) * half + port}`],
        ];
      });
      return { links: duplex(pairs), sessions: traffic(random, hosts, count) };
    },

  /** Three random circles through the same nodes. */
  expander:
    (nodes: number, count?: number): Shape =>
    (random) => ({
      links: duplex(upTo(3).flatMap(() => circle(random, upTo(nodes)))),
      sessions: traffic(random, upTo(nodes), count),
    }),

  /** A session on each link of a line, and one over them all. */
  line:
    (links: number): Shape =>
    () => ({
      links: upTo(links).map((from) => ({ from, to: from + 1, capacity: 1 })),
      sessions: upTo(links + 1).map((n) =>
        n === 0 ? { source: 0, destination: links } : { source: n - 1, destination: n },
      ),
    }),

  star:
    (leaves: number): Shape =>
    (random) => ({
      links: duplex(
        upTo(leaves).map((leaf) => [leaf, "hub"]),
        widths(random),
      ),
      sessions: traffic(random, upTo(leaves), 3 * leaves),
    }),

  /** Links that have nothing to do with each other. */
  islands:
    (count: number): Shape =>
    (random) => ({
      links: upTo(count).map((n) => ({ from: 2 * n, to: 2 * n + 1, capacity: widths(random)() })),
      sessions: upTo(count).map((n) => ({ source: 2 * n, destination: 2 * n + 1 })),
    }),
};

/** A builder's name and its sizes, such as `fatTree-16-5000`. */
export function shapeOf(name: string, seed = 0): Problem | undefined {
  const [kind, ...sizes] = name.split("-");
  const builder: ((...sizes: number[]) => Shape) | undefined = BUILDERS[kind as keyof typeof BUILDERS];
  return builder?.(...sizes.map(Number))(seeded(seed));
}

export const SHAPES = [
  "sides-15",
  "sides-30",
  "sides-100",
  "grid-30-30",
  "grid-40-40",
  "torus-16",
  "hypercube-8",
  "fatTree-8",
  "fatTree-16",
  "fatTree-16-5000",
  "expander-200",
  "expander-500-5000",
  "line-5000",
  "star-6000",
  "islands-12000",
];
