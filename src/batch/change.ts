// One solve of a network with some capacities changed.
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
}

export function* solveChanged(
  kernel: Kernel,
  settings: Settings,
  { shape, bytes, warm }: Intact,
  { links, add }: Change,
  canPause = false,
): Run<Solved> {
  const model = MODEL.create(shape, bytes);
  for (const l of links) model.capacity[l] = add === undefined ? 0 : model.capacity[l] + add;
  return { model, answer: yield* runMethod(kernel, { model, settings, warm, began: performance.now(), canPause }) };
}

export function outcomeOf({ model, answer }: Solved): Outcome {
  const { status, objective, value, bound, gap, unreachable } = answer.shape;
  const maxRate = unreachable.length > 0 ? model.maxRate.slice() : model.maxRate;
  for (const f of unreachable) maxRate[f] = 0;
  const totals = totalsOf({ capacity: model.capacity, maxRate }, answer);
  return { status, objective, value, bound, gap, unreachable: unreachable.length, ...totals };
}

/** Above 0 if `a` is better than `b` in the objective. Demands that do not fit are worse than any that do. */
export function advantage(a: Outcome, b: Outcome): number {
  const [aFits, bFits] = [a.status !== "infeasible", b.status !== "infeasible"];
  if (aFits !== bFits) return aFits ? Infinity : -Infinity;
  return a.objective?.startsWith("least-") ? b.value - a.value : a.value - b.value;
}
