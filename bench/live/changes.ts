// Four seeded changes to a network, and the rounds that live nodes take to get over each.
import type { Link, Problem, Scenario, Session, Solver } from "fairflow";
import type { SimulatedNetwork } from "fairflow/agents";
import { logUniform, seeded } from "../families.js";
import { asDemands } from "../problems.js";
import { deliver, shortfall } from "./delivery.js";

/** Demands are scaled to this many times what fits. */
const CONGESTION = 2;
/** This share of the sessions shift, each by a factor within `SHIFT`. */
const SHIFTING_SHARE = 0.3;
const SHIFT = [1 / 4, 4] as const;
/** This share of the links lose half of their capacity. */
const FADING_SHARE = 0.2;
/** Delivery is measured after rounds that grow by this factor. */
const SPACING = 1.15;

export interface Stage {
  name: string;
  problem: Problem;
  /** The optimal rates. */
  best: Float64Array;
}

export const scenarioOf = ({ links, sessions }: Problem): Scenario => ({
  capacities: links.map(({ capacity }) => capacity),
  weights: sessions.map(({ weight = 1 }) => weight),
  maxRates: sessions.map(({ maxRate = Infinity }) => maxRate),
});

function congest(solver: Solver, problem: Problem): Problem {
  if (problem.sessions.some(({ maxRate }) => !maxRate)) return problem;
  const demands = asDemands({ ...problem, sessions: problem.sessions.map((own) => ({ ...own, weight: own.maxRate })) });
  const factor = CONGESTION / solver.solve(demands, { shortest: false }).value;
  return {
    ...problem,
    sessions: problem.sessions.map((own) => ({ ...own, maxRate: factor * (own.maxRate as number) })),
  };
}

/** The problem without the busiest link, in both directions, of those whose loss cuts no session off. */
function failBusiest(solver: Solver, problem: Problem): Problem {
  const { loads } = solver.solve(problem, { shortest: true });
  for (const l of [...loads.keys()].sort((a, b) => loads[b] - loads[a])) {
    const ends = [problem.links[l].from, problem.links[l].to];
    const fails = ({ from, to }: Link): boolean => ends.includes(from) && ends.includes(to);
    const failed = { ...problem, links: problem.links.map((link) => (fails(link) ? { ...link, capacity: 0 } : link)) };
    if (!solver.solve(failed).sessions.some(({ unreachable }) => unreachable)) return failed;
  }
  return problem;
}

/** The start, and then the four changes. */
export function stagesOf(solver: Solver, given: Problem, seed: number): Stage[] {
  const random = seeded(seed);
  const problem = congest(solver, given);
  const shift = (session: Session): Session => {
    if (random() >= SHIFTING_SHARE) return session;
    const { maxRate, weight = 1 } = session;
    const factor = logUniform(random, SHIFT);
    return maxRate ? { ...session, maxRate: maxRate * factor } : { ...session, weight: weight * factor };
  };
  const fade = (link: Link): Link => (random() < FADING_SHARE ? { ...link, capacity: link.capacity / 2 } : link);
  const shifted = { ...problem, sessions: problem.sessions.map(shift) };
  return Object.entries({
    "Cold start": problem,
    "The busiest link fails": failBusiest(solver, problem),
    "It comes back": problem,
    "Demands shift": shifted,
    "Links fade": { ...shifted, links: problem.links.map(fade) },
  }).map(([name, own]) => ({ name, problem: own, best: solver.solve(own, { tolerance: 1e-8 }).rates }));
}

export const shortfallOf = (network: SimulatedNetwork, { problem, best }: Stage): number =>
  shortfall(problem, best, deliver(problem, network.rates, network.splits).rates);

/** Moves the network to a stage, and runs it. For each level: the round from which the shortfall stays under it, or Infinity. */
export function recover(network: SimulatedNetwork, stage: Stage, rounds: number, levels: number[]): number[] {
  const recovered = levels.map(() => 1);
  network.update(scenarioOf(stage.problem));
  for (let round = 0, next = 1; round < rounds; ) {
    network.run(next - round);
    round = next;
    // A settled network changes no more.
    next = network.settled ? rounds : Math.min(rounds, Math.ceil(SPACING * round));
    const lost = shortfallOf(network, stage);
    for (const [i, level] of levels.entries()) if (!(lost < level)) recovered[i] = round < rounds ? next : Infinity;
  }
  return recovered;
}
