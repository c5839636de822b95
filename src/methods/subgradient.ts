// The paper's first-order baseline: dual subgradient steps, which are back-pressure routing.
//
// It runs in epochs of growing length T, each with a constant step proportional to 1 / √T. The flows and prices
// averaged over an epoch are then within O(1 / √T) of the optimum, and each epoch ends with their certificate.
import { ArcSetup } from "./arc-setup.js";
import type { Run } from "./budget.js";
import { finish, type Job, type Outcome, report } from "./job.js";

const FIRST_EPOCH = 32;
const EPOCH_GROWTH = 1.25;
const STEP = 0.1;

export function* subgradient(job: Job): Run<Outcome> {
  const { network, settings, budget } = job;
  const { net } = network;
  const { run } = network.kernel;
  const setup = new ArcSetup(job);
  const { arc } = setup;
  let { spend, price } = prepare(job, setup);
  const meanCapacity = arc.capacity.reduce((sum, value) => sum + value) / net.links;

  for (let epoch = FIRST_EPOCH; ; epoch = Math.ceil(epoch * EPOCH_GROWTH)) {
    // A link's whole capacity moves a typical price by the share STEP / √T.
    const size = ((settings.stepSize ?? 1) * STEP * price) / (meanCapacity * Math.sqrt(epoch));
    arc.velocity.fill(0);
    arc.flowStep.fill(0);
    let rounds = 0;
    let stop = budget.exhaustion();
    while (rounds < epoch && !stop) {
      const count = Math.min(epoch - rounds, setup.slice, settings.maxIterations - budget.iterations);
      run.pushBackPressure(net.ref, arc.ref, count, size);
      rounds += count;
      budget.iterations += count;
      yield;
      stop = budget.exhaustion();
    }
    if (rounds === 0 && stop && job.prover.best) return finish(job, stop);
    rounds = Math.max(rounds, 1);
    const floor = (1e-3 * settings.tolerance * spend * rounds) / net.links;
    const gap = setup.certify((routes) => run.priceByPressure(arc.ref, routes.ref, true, rounds, floor), rounds);
    if (budget.iterations > 0) report(job);
    if (stop || gap <= settings.tolerance) return finish(job, stop ?? "stalled");
    const best = job.prover.best?.routes;
    if (!best) continue;
    // The first guess can be far off at a high alpha. It follows the best point so far, by bounded moves.
    const move = Math.min(4, Math.max(1 / 4, best.spend / best.total.reduce((sum, rate) => sum + rate) / price));
    [spend, price] = [Math.min(spend * 4, best.spend), price * move];
  }
}

/** Turns the Newton start into back-pressure's, and returns guesses at the spend and at a typical price. */
function prepare({ network: { kernel, net } }: Job, { arc }: ArcSetup): { spend: number; price: number } {
  const { flow, rate } = arc;
  let total = 0;
  for (const [f, limit] of net.maxRate.entries()) {
    // Twice what the source's links carry. A limit that could bind would hide part of the price from the links.
    rate[f] = Math.min(2 * rate[f] * (net.sessions + 1), limit);
    total += rate[f];
  }
  for (let i = 0; i < flow.length; i++) flow[i] = Math.sign(flow[i]);
  const spend = kernel.run.sumSpend(net.ref, arc.ref);
  return { spend, price: spend / total };
}
