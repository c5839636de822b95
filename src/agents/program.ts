// distributed-newton as one node runs it. Every node keeps its own copy of the schedule; they agree because they
// feed it the same network-wide sums.
import type { Status } from "../kernel/budget.js";
import * as run from "../kernel/twin/index.js";
import { type BarrierSchedule, isEnough, type StepSums, trialSteps } from "../methods/paper/barrier-schedule.js";
import { followRates } from "../methods/paper/scaling.js";
import type { Conversation, Talk } from "./conversation.js";
import { certifiedGap } from "./proof.js";
import { FAR, Star } from "./star.js";
import { shareRow, start, sumRates } from "./start.js";
import type { AgentReport, AgentSetup, Traffic } from "./types.js";

/** Under a time limit, the agents compare their clocks after so many sweeps. */
const SWEEPS_BETWEEN_LOOKS = 64;

type Point = Pick<AgentReport, "links" | "potential" | "rates">;

export function* agentProgram(setup: AgentSetup, talk: Conversation): Talk<Omit<AgentReport, keyof Traffic>> {
  const { tolerance, maxIterations, timeLimit } = setup.options;
  const began = performance.now();
  const star = new Star(setup);
  yield* talk.buildTree(
    setup.number,
    setup.neighbours.map(({ number }) => number),
    setup.nodes,
  );
  const schedule = yield* start(star, talk);
  if (!schedule) return { id: setup.id, status: "optimal", iterations: 0, sweeps: 0, ...pointOf(star, Infinity) };
  let [iterations, sweeps] = [0, 0];
  let best = { gap: Infinity, point: undefined as Point | undefined };

  function* certify(t: number): Talk<boolean> {
    const gap = yield* certifiedGap(star, talk, t);
    if (gap < best.gap) best = { gap, point: pointOf(star, t) };
    return gap <= tolerance;
  }

  function* iterate(schedule: BarrierSchedule): Talk<Status | undefined> {
    star.linearise(schedule.t, schedule.splittingAlpha);
    for (let k = 0; k < schedule.sweeps; k++, sweeps++) {
      if (timeLimit !== undefined && k % SWEEPS_BETWEEN_LOOKS === 0) {
        const [isLate] = yield* talk.combine([], [Number(performance.now() - began >= timeLimit)]);
        if (isLate) return "time-limit";
      }
      run.sweep(star.arc, 1, schedule.momentum);
      yield* shareRow(star, talk, star.arc.potential);
    }
    const sums = yield* newtonStep(star, talk, schedule.t);
    if (!sums) return "stalled";
    iterations++;
    const isCentred = schedule.isCentred(sums);
    const isDue = schedule.mayBeWithin(tolerance);
    // Under a time limit every central point is certified, so that there is a good one to stop with.
    if (isCentred && (isDue || timeLimit !== undefined) && (yield* certify(schedule.t)) && isDue) return "optimal";
    if (schedule.isStuck) return "stalled";
    if (isCentred) schedule.raise(star.arc.potential);
    return undefined;
  }

  let status: Status | undefined;
  while (!status) status = iterations < maxIterations ? yield* iterate(schedule) : "iteration-limit";
  const isCut = status === "time-limit" || status === "stalled";
  if (isCut) yield* certify(schedule.t);
  return { id: setup.id, status, iterations, sweeps, ...((isCut && best.point) || pointOf(star, schedule.t)) };
}

function pointOf(star: Star, t: number): Point {
  const { arc, setup } = star;
  const links = setup.links.flatMap(({ link, outgoing }, l) =>
    outgoing ? [{ link, price: t < Infinity ? star.price(l, t) : 0, flows: star.row(arc.flow, l) }] : [],
  );
  return { links, potential: star.row(arc.potential), rates: Array.from(arc.rate) };
}

function* newtonStep(star: Star, talk: Conversation, t: number): Talk<StepSums | undefined> {
  const { arc } = star;
  const local = star.direction();
  const [decrement, shrink] = yield* talk.combine([local.decrement], [Math.min(FAR, 1 / local.limit)]);
  const trials = trialSteps(1 / shrink);
  const gains = yield* talk.combine(trials.map((trial) => star.gain(t, trial)));
  const step = trials.find((trial, i) => isEnough(gains[i], trial, decrement));
  if (step === undefined) return undefined;
  run.advanceFlows(arc, step);
  run.invertLinks(arc);
  const spend = yield* sumRates(star, talk);
  if (arc.isScaled) followRates(run, arc, t);
  return { decrement, step, spend, doubt: run.sumDoubt(arc) };
}
