// One solve of a network with some capacities changed.
import { type EcmpRouting, ecmpOf } from "../analysis/ecmp.js";
import { type Totals, totalsOf } from "../analysis/totals.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Run } from "../kernel/slices.js";
import type { WarmPoint } from "../methods/job.js";
import type { Settings } from "../methods/settings.js";
import { MODEL, type Model } from "../problem/model.js";
import type { Answer, AnswerShape } from "../solver/answer.js";
import { runMethod } from "../solver/run.js";

/** The network as it is, and the point to start from. */
export interface Intact extends Pick<Model, "shape" | "bytes"> {
  warm?: WarmPoint;
  /** If given, each outcome tells what ECMP makes of these rates. */
  offered?: Float64Array;
}

/** The links gain `add`. Without it they go down. */
export interface Change {
  links: number[];
  add?: number;
}

export interface Solved {
  model: Model;
  answer: Answer;
}

/** Its `demand` is that of the sessions that have a path. */
export interface Outcome extends Totals, Pick<AnswerShape, "status" | "objective" | "value" | "bound" | "gap"> {
  unreachable: number;
  /** By session. Kept only at a high alpha, where the large ones hardly show in the `value`. */
  rates?: Float64Array;
  /** Under `max-min`: rate / weight of each session that has a path, from the least up. */
  levels?: Float64Array;
  ecmp?: Omit<EcmpRouting, "loads">;
}

export function applyChange({ shape, bytes }: Intact, { links, add }: Change): Model {
  const model = MODEL.create(shape, bytes);
  for (const l of links) model.capacity[l] = add === undefined ? 0 : model.capacity[l] + add;
  return model;
}

export function* solveChanged(
  kernel: Kernel,
  settings: Settings,
  intact: Intact,
  change: Change,
  canPause = false,
): Run<Solved> {
  const [model, { warm }] = [applyChange(intact, change), intact];
  return { model, answer: yield* runMethod(kernel, { model, settings, warm, began: performance.now(), canPause }) };
}

export function outcomeOf({ model, answer }: Solved, offered?: Float64Array): Outcome {
  const { status, objective, value, bound, gap, unreachable } = answer.shape;
  const maxRate = unreachable.length > 0 ? model.maxRate.slice() : model.maxRate;
  for (const f of unreachable) maxRate[f] = 0;
  const totals = totalsOf({ capacity: model.capacity, maxRate }, answer);
  const outcome: Outcome = { status, objective, value, bound, gap, unreachable: unreachable.length, ...totals };
  if (model.shape.isSteep) outcome.rates = answer.rate.slice();
  if (objective === "max-min")
    outcome.levels = answer.rate
      .map((rate, f) => rate / model.weight[f])
      .filter((_, f) => maxRate[f] > 0)
      .sort();
  if (offered) {
    const { loads, ...ecmp } = ecmpOf(model, offered);
    outcome.ecmp = ecmp;
  }
  return outcome;
}

/** Levels are the same if they agree to so many times the gap. */
const LEVEL_SLACK = 10;
/** They also are if they agree to this share, which is rounding. */
const LEVEL_ROUNDING = 1e-7;

/**
 * Above 0 if `a` is better than `b` in the objective. Demands that do not fit are worse than any that do. Under `max-min`
 * the lowest level that differs decides.
 */
export function advantage(a: Outcome, b: Outcome): number {
  const [aFits, bFits] = [a.status !== "infeasible", b.status !== "infeasible"];
  if (aFits !== bFits) return aFits ? Infinity : -Infinity;
  if (!a.levels || !b.levels) return a.objective?.startsWith("least-") ? b.value - a.value : a.value - b.value;
  const [own, other] = [a.levels, b.levels];
  const slack = LEVEL_ROUNDING + LEVEL_SLACK * Math.max(a.gap, b.gap);
  const first = own.findIndex((level, i) => Math.abs(level - other[i]) > slack * Math.min(level, other[i]));
  return first < 0 ? 0 : own[first] - other[first];
}
