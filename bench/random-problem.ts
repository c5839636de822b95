import type { Link, Objective, Problem, Session } from "fairflow";
import { logUniform, type Random, seeded } from "./families.js";

/** Each of these is otherwise drawn from the seed. `limited` is the share of the sessions that have a `maxRate`. */
export interface Overrides {
  nodes?: number;
  capacityDecades?: number;
  weightDecades?: number;
  alphas?: number[];
  limited?: number;
  sessionCount?: number;
}

const picker =
  (random: Random) =>
  <Item>(...choices: Item[]): Item =>
    choices[Math.floor(random() * choices.length)];

/**
 * A small awkward problem. Seeds mix one-way, parallel and downed links, self loops, disconnected parts, ties,
 * closed nodes, repeated sessions, none at all, limits and alphas, with capacities over up to 10 decades and
 * weights over up to 6.
 */
export function randomProblem(seed: number, overrides: Overrides = {}): Problem {
  const random = seeded(seed);
  const below = (n: number): number => Math.floor(random() * n);
  const pick = picker(random);
  const {
    nodes = 2 + below(pick(5, 12, 25)),
    capacityDecades = pick(0, 1, 3, 6, 10, 10),
    weightDecades = pick(0, 1, 4, 6),
    alphas = pick([1], [1], [0], [0.5], [2], [4], [8], [0, 1], [0, 0.1, 0.5, 1, 2, 4, 8], [1, 2, 3]),
    limited = pick(0, 0, 0.3, 1),
    sessionCount = below(pick(4, 12, 40)),
  } = overrides;
  const unit = pick(1, 1, 1e-4, 1e3);
  const ties = random() < 0.3;
  const spread = (decades: number): number =>
    ties ? 10 ** below(decades + 1) : logUniform(random, [1, 10 ** decades]);
  const twoWay = pick(0, 0.5, 1);
  const parts = random() < 0.15 ? 2 : 1;

  const links: Link[] = [];
  for (let k = Math.ceil(nodes * (1 + 2 * random())); k > 0; k--) {
    const [from, to] = [below(nodes), below(nodes)];
    if (from % parts !== to % parts) continue;
    const capacity = random() < 0.05 ? 0 : unit * spread(capacityDecades);
    links.push({ from, to, capacity });
    if (random() < twoWay) links.push({ from: to, to: from, capacity });
    if (random() < 0.1) links.push({ from, to, capacity: pick(capacity, unit * spread(capacityDecades)) });
  }
  const sessions: Session[] = [];
  while (sessions.length < sessionCount) {
    const source = below(nodes);
    const session: Session = {
      source,
      destination: (source + 1 + below(nodes - 1)) % nodes,
      weight: spread(weightDecades),
      alpha: pick(...alphas),
    };
    if (random() < limited) session.maxRate = random() < 0.05 ? 0 : unit * spread(capacityDecades) * pick(0.01, 0.5, 1);
    sessions.push(session);
    if (random() < 0.1) sessions.push({ ...session });
  }
  const listed = Array.from({ length: nodes }, (_, id) => (random() < 0.08 ? { id, transit: false } : { id }));
  return { nodes: listed, links, sessions };
}

/** The same for a linear objective, with capacities over up to 8 decades, costs that tie or are 0, and demands that often just fit. */
export function linearProblem(seed: number, objective: Objective): Problem {
  const random = seeded(seed + 1e6);
  const pick = picker(random);
  const isMaxMin = objective === "max-min";
  const { nodes, links, sessions } = randomProblem(seed, {
    capacityDecades: pick(0, 1, 3, 8),
    weightDecades: pick(0, 1, 3),
    limited: isMaxMin ? pick(0, 0.3, 1) : 1,
  });
  const cost = pick<() => number | undefined>(
    () => undefined,
    () => pick(0, 1, 2),
    () => logUniform(random, [0.1, 100]),
  );
  const scale = isMaxMin ? 1 : pick(1, 0.1, 1e-3);
  return {
    objective,
    nodes,
    links: links.map((link) => ({ ...link, cost: cost() })),
    sessions: sessions.map(({ alpha, maxRate, ...session }) => ({ ...session, maxRate: maxRate && maxRate * scale })),
  };
}
