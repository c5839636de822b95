// The cheapest additions that survive every failure, by Benders' decomposition. docs/methods.md has the mathematics.
import { linearGap } from "../proof/routes.js";
import type { Additions, BendersState } from "./state.js";

/** The relaxation's vertex is tried with this share of the tolerance added, so that no failure fits only just. */
const MARGIN = 0.9;
/**
 * The master's vertex is tried directly until there have been this many solves per failure. Past that, cutsets are not
 * what binds, and the vertices jump about.
 */
const VERTEX_SOLVES = 2;
/**
 * In Ben-Ameur and Neto's in-out method, the point to try lies this share of the way from the best plan to the master's
 * vertex.
 */
const BLEND = 0.5;
/**
 * The extra rounds allowed for reaching a vertex once the gap is within the tolerance. An in-out point spreads small
 * additions over many links.
 */
const VERTEX_ROUNDS = 10;

export interface Bounds {
  /** Additions with which the demands fit after every failure. */
  additions: Additions;
  value: number;
  bound: number;
  gap: number;
}

export function boundsOf(state: BendersState, additions: Additions): Bounds {
  const value = state.costOf(additions);
  const bound = Math.min(value, state.covering.bound);
  return { additions, value, bound, gap: linearGap({ value, bound }) };
}

/**
 * Yields the best plan and its bounds, before the first round and after each. It ends within the tolerance, or when a
 * round would repeat.
 */
export async function* decompose(state: BendersState, tolerance: number): AsyncGenerator<Bounds> {
  const { costs, failures } = state.planning;
  let best = boundsOf(state, state.needed);
  let vertex = await state.relax();
  let tried: Additions | undefined;
  yield best;
  for (let spareRounds = VERTEX_ROUNDS; best.gap > tolerance || spareRounds-- > 0; ) {
    const plan = best.additions;
    const isAtVertex = state.solves <= VERTEX_SOLVES * failures.length || best.gap <= tolerance;
    const point = vertex.map((add, c) =>
      isAtVertex || costs[c] === 0 ? add * (1 + MARGIN * tolerance) : BLEND * add + (1 - BLEND) * plan[c],
    );
    if (tried?.every((add, c) => add === point[c])) return;
    const survives = await state.survives(point, !isAtVertex);
    const { needed } = state;
    const isLast = survives && isAtVertex;
    tried = point;
    vertex = await state.relax();
    best = boundsOf(state, isLast || state.costOf(needed) < best.value ? needed : plan);
    yield best;
    if (isLast) break;
  }
  // Where detours show that the margin is not needed, the plan is the optimum itself.
  if (best.value > 0 && (await state.survivesByDetours(vertex))) yield boundsOf(state, state.needed);
}
