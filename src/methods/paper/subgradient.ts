// The paper's first-order baseline: dual subgradient steps, which are back-pressure routing.
//
// It runs in epochs of growing length T, each with a constant step proportional to 1 / √T. The flows and prices
// averaged over an epoch are then within O(1 / √T) of the optimum, and each epoch ends with their certificate.
import type { Run } from "../../kernel/slices.js";
import { type Ending, FINISHED, type Job } from "../job.js";
import type { ArcBlock } from "./arc-block.js";
import { ArcSetup } from "./arc-setup.js";
import { PRESSURE } from "./layout.js";
import { IDLE_PRICE_SHARE } from "./site.js";
import { WholeNetwork } from "./whole-network.js";

/** The rounds in the first epoch. In a shorter epoch, the certificate would take longer than the rounds. */
const FIRST_EPOCH = 32;
/**
 * Each epoch is this many times as long as the last. Growth is slow, so that the final epoch runs little past the point
 * where the tolerance was in reach.
 */
const EPOCH_GROWTH = 1.25;
/**
 * In an epoch of T rounds, a link's whole capacity moves a typical price by this share divided by √T. The option
 * `stepSize` multiplies it.
 */
const STEP = 0.1;
/** A session may send nothing in an epoch. It is certified at this share of its largest rate, so that it has a path. */
const LEAST_RATE = 1e-12;
/** The guesses at the price and the gap's scale move by at most this factor an epoch, since one epoch can mislead. */
const LARGEST_MOVE = 4;

export function* subgradient(job: Job): Run<Ending> {
  const { network, settings, budget } = job;
  const { net } = network;
  const { run } = network.kernel;
  const setup = new ArcSetup(job);
  const { arc } = setup;
  const { slice } = new WholeNetwork(job, arc);
  const { nodes, links, sessions, width } = setup.arc;
  const pressure = network.kernel.store.create(PRESSURE, { nodes, links, sessions, width });
  let { gapScale, price } = prepare(job, arc, pressure);
  const meanCapacity = arc.capacity.reduce((sum, value) => sum + value) / net.links;

  for (let epoch = FIRST_EPOCH; ; epoch = Math.ceil(epoch * EPOCH_GROWTH)) {
    const size = ((settings.stepSize ?? 1) * STEP * price) / (meanCapacity * Math.sqrt(epoch));
    pressure.queueSum.fill(0);
    arc.flow.fill(0);
    arc.rate.fill(0);
    let rounds = 0;
    let stop = budget.exhaustion();
    while (rounds < epoch && !stop) {
      const count = Math.min(epoch - rounds, slice, budget.maxIterations - budget.iterations);
      run.pushBackPressure(net.ref, arc.ref, pressure.ref, count, size);
      rounds += count;
      budget.iterations += count;
      yield;
      stop = budget.exhaustion();
    }
    if (rounds === 0 && stop && job.incumbent.point) return FINISHED;
    rounds = Math.max(rounds, 1);
    const floor = (IDLE_PRICE_SHARE * settings.tolerance * gapScale * rounds) / net.links;
    run.priceByQueues(arc.ref, pressure.ref, rounds, floor);
    arc.flow.set(arc.flow.map((sum) => sum / rounds));
    arc.rate.set(arc.rate.map((sum, f) => Math.max(sum / rounds, LEAST_RATE * pressure.largestRate[f])));
    const gap = yield* setup.certify();
    if (budget.iterations > 0) job.report?.();
    if (stop || job.incumbent.isEnough(gap)) return FINISHED;
    const best = job.incumbent.point?.routes;
    if (!best) continue;
    // The first guess can be far off at a high alpha. It follows the best point so far, by bounded moves.
    const move = Math.min(
      LARGEST_MOVE,
      Math.max(1 / LARGEST_MOVE, best.gapScale / best.total.reduce((sum, rate) => sum + rate) / price),
    );
    gapScale = Math.min(gapScale * LARGEST_MOVE, best.gapScale);
    price *= move;
  }
}

/** Turns the Newton start into back-pressure's, and returns guesses at the gap's scale and at a typical price. */
function prepare(
  { network: { kernel, net } }: Job,
  arc: ArcBlock,
  pressure: Pressure,
): { gapScale: number; price: number } {
  const { flow, rate } = arc;
  let total = 0;
  for (const [f, limit] of net.maxRate.entries()) {
    // Twice what the source's links carry. A limit that could bind would hide part of the price from the links.
    rate[f] = Math.min(2 * rate[f] * (arc.commodities + 1), limit);
    total += rate[f];
  }
  pressure.largestRate.set(rate);
  const { usable } = pressure;
  for (let at = 0; at < flow.length; at++) usable[at] = Math.sign(flow[at]);
  kernel.run.sumCommodities(net.ref, arc.ref);
  const gapScale = arc.commodityGapScale.reduce((sum, own) => sum + own);
  return { gapScale, price: gapScale / total };
}
