// The cheapest additions that survive every failure, by Benders' decomposition. docs/methods.md has the mathematics.
import { linearGap } from "../proof/routes.js";
import type { Additions, BendersState } from "./state.js";

/** The relaxation's vertex is tried with this share of the tolerance added, so that no failure fits only just. */
const MARGIN = 0.9;
/** Past this many solves for each failure, cutsets are not what binds, and the vertices jump about. */
const VERTEX_SOLVES = 2;
/** The point to try then lies this far from the best plan towards the vertex, as in Ben-Ameur and Neto's in-out method. */
const BLEND = 0.5;
/** Rounds that may go to a vertex once a blend is within the tolerance. A blend spreads small additions over many links. */
const VERTEX_ROUNDS = 10;

export interface Bounds {
  /** They survive. */
  additions: Additions;
  value: number;
  bound: number;
  gap: number;
}

export function standingOf(survival: BendersState, additions: Additions): Bounds {
  const value = survival.costOf(additions);
  const bound = Math.min(value, survival.covering.bound);
  return { additions, value, bound, gap: linearGap({ value, bound }) };
}

/** Yields the standing before the first round, and after each. It ends within the tolerance, or when a round would repeat. */
export async function* decompose(survival: BendersState, tolerance: number): AsyncGenerator<Bounds> {
  const { costs, failures } = survival.planning;
  let best = standingOf(survival, survival.needed);
  let vertex = await survival.relax();
  let tried: Additions | undefined;
  yield best;
  for (let spareRounds = VERTEX_ROUNDS; best.gap > tolerance || spareRounds-- > 0; ) {
    const plan = best.additions;
    const isAtVertex = survival.solves <= VERTEX_SOLVES * failures.length || best.gap <= tolerance;
    const point = vertex.map((add, c) =>
      isAtVertex || costs[c] === 0 ? add * (1 + MARGIN * tolerance) : BLEND * add + (1 - BLEND) * plan[c],
    );
    if (tried?.every((add, c) => add === point[c])) return;
    const survives = await survival.study(point, !isAtVertex);
    const { needed } = survival;
    const isLast = survives && isAtVertex;
    tried = point;
    vertex = await survival.relax();
    best = standingOf(survival, isLast || survival.costOf(needed) < best.value ? needed : plan);
    yield best;
    if (isLast) break;
  }
  // Where detours show that the margin is not needed, the plan is the optimum itself.
  if (best.value > 0 && (await survival.isPlain(vertex))) yield standingOf(survival, survival.needed);
}
