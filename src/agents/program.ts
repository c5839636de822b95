// distributed-newton as one node runs it. Every node keeps its own copy of the schedule; they agree because they
// feed it the same network-wide sums.

import { bestRate, marginalAt, utilityGain } from "../../assembly/problem/utility.js";
import type { Status } from "../kernel/budget.js";
import * as run from "../kernel/twin/index.js";
import { BarrierSchedule, isEnough, type StepSums, trialSteps } from "../methods/paper/barrier-schedule.js";
import type { Conversation, Talk } from "./conversation.js";
import { Star } from "./star.js";
import type { AgentReport, AgentSetup, Traffic } from "./types.js";

/** Stands for infinity, which JSON cannot carry. */
const FAR = 1e300;

export function* agentProgram(setup: AgentSetup, talk: Conversation): Talk<Omit<AgentReport, keyof Traffic>> {
  const { options } = setup;
  const star = new Star(setup);
  const { arc } = star;
  const height = yield* talk.buildTree(
    setup.number,
    setup.neighbours.map(({ number }) => number),
    setup.nodes,
  );
  yield* discoverWalks(star, talk);
  const [links, spend] = yield* talk.combine([arc.links / 2, run.sumSpend(star.net, star.own)]);
  const schedule = new BarrierSchedule(links, spend, options);

  // A part of the network without sessions has nothing to solve.
  let status: Status | undefined = spend > 0 ? undefined : "optimal";
  let [iterations, sweeps] = [0, 0];
  while (!status && iterations < options.maxIterations) {
    star.linearise(schedule.t, schedule.splittingAlpha);
    for (let k = schedule.sweeps; k > 0; k--, sweeps++) {
      run.sweep(arc, 1, schedule.momentum);
      star.setNeighbourRows(arc.potential, yield* talk.exchange(star.row(arc.potential)));
    }
    const sums = yield* newtonStep(star, talk, schedule.t);
    if (!sums) {
      status = "stalled";
      break;
    }
    iterations++;
    const centred = schedule.isCentred(sums);
    const due = centred && schedule.mayBeWithin(options.tolerance);
    if (due && (yield* certifiedGap(star, talk, schedule.t, sums.imbalance, height)) <= options.tolerance)
      status = "optimal";
    else if (schedule.isStuck) status = "stalled";
    else if (centred) schedule.raise(arc.potential);
  }

  const outgoing = setup.links.flatMap(({ link, outgoing }, l) => {
    const flows = Array.from(arc.flow.subarray(l * arc.width, l * arc.width + arc.sessions));
    return outgoing ? [{ link, price: spend > 0 ? star.price(l, schedule.t) : 0, flows }] : [];
  });
  const rates = Array.from(star.own.rate.subarray(0, setup.sources.length));
  return {
    id: setup.id,
    status: status ?? "iteration-limit",
    iterations,
    sweeps,
    links: outgoing,
    potential: star.row(arc.potential),
    rates,
  };
}

/** Floods forwards from each source and backwards from each destination, to learn which links a session can use. */
function* discoverWalks(star: Star, talk: Conversation): Talk<void> {
  const { sessions, sources, sinks, links, transit, nodes } = star.setup;
  const flags = (members: number[]): number[] => {
    const row = new Array(sessions).fill(0);
    for (const f of members) row[f] = 1;
    return row;
  };
  const [leaves, arrives] = [flags(sources.map(({ session }) => session)), flags(sinks)];
  const crossable = leaves.map((starts, f) => transit && !starts && !arrives[f]);
  let heard: number[][] = [];
  for (let round = 0; round < nodes; round++) {
    heard = yield* talk.exchange([...leaves, ...arrives]);
    for (const { neighbour, outgoing } of links) {
      for (let f = 0; f < sessions; f++) {
        if (crossable[f] && heard[neighbour][outgoing ? sessions + f : f]) (outgoing ? arrives : leaves)[f] = 1;
      }
    }
  }
  star.start([leaves, ...heard], [arrives, ...heard.map((row) => row.slice(sessions))]);
  star.setNeighbourRows(star.arc.free, yield* talk.exchange(star.row(star.arc.free)));
}

function* newtonStep(
  star: Star,
  talk: Conversation,
  t: number,
): Talk<(StepSums & { imbalance: number[] }) | undefined> {
  const { net, own, setup } = star;
  const local = star.direction();
  const [decrement, shrink] = yield* talk.combine([local.decrement], [Math.min(FAR, 1 / local.limit)]);
  const trials = trialSteps(1 / shrink);
  const gains = yield* talk.combine(trials.map((trial) => star.gain(t, trial)));
  const step = trials.find((trial, i) => isEnough(gains[i], trial, decrement));
  if (step === undefined) return undefined;

  const imbalanceHere = star.advance(step);
  const marginals = new Array(setup.sessions).fill(0);
  for (const [i, { session }] of setup.sources.entries()) marginals[session] = marginalAt(net, i, own.rate[i]);
  const [spend, ...rest] = yield* talk.combine([run.sumSpend(net, own), ...imbalanceHere, ...marginals]);
  const imbalance = rest.slice(0, setup.sessions);
  const doubt = imbalance.reduce((sum, value, f) => sum + value * rest[setup.sessions + f], 0);
  return { decrement, step, spend, doubt, imbalance };
}

/**
 * The gap, proved without any node seeing the whole. Bellman-Ford gives the cheapest prices, and each session's
 * flows hold a true flow of at least its rate less its imbalance.
 */
function* certifiedGap(star: Star, talk: Conversation, t: number, imbalance: number[], height: number): Talk<number> {
  const { arc, net, own, setup } = star;
  const cheapest: number[] = new Array(setup.sessions).fill(FAR);
  for (const f of setup.sinks) cheapest[f] = 0;
  for (let unsettled = true; unsettled; ) {
    let changed = 0;
    for (let round = 0; round <= 2 * height; round++) {
      const heard = yield* talk.exchange([...cheapest]);
      changed = 0;
      for (const [l, { neighbour, outgoing }] of setup.links.entries()) {
        for (let f = 0; outgoing && f < setup.sessions; f++) {
          const through = star.price(l, t) + heard[neighbour][f];
          if (arc.flow[l * arc.width + f] > 0 && through < cheapest[f]) [cheapest[f], changed] = [through, 1];
        }
      }
    }
    unsettled = (yield* talk.combine([], [changed]))[0] > 0;
  }

  const lift = setup.sources.reduce(
    (most, { session, priceFloor }) => Math.max(most, priceFloor / cheapest[session]),
    1,
  );
  const [scale] = yield* talk.combine([], [lift]);
  let absoluteGap = setup.links.reduce((sum, { capacity }, l) => sum + (capacity * scale * star.price(l, t)) / 2, 0);
  let [spend, starved] = [0, 0];
  for (const [i, { session }] of setup.sources.entries()) {
    const rate = Math.max(0, own.rate[i] - imbalance[session]);
    const best = bestRate(net, i, scale * cheapest[session], rate);
    if (rate === 0 && net.alpha[i] > 0) starved = 1;
    else {
      absoluteGap += utilityGain(net, i, rate, best) - scale * cheapest[session] * best;
      spend += rate * marginalAt(net, i, rate);
    }
  }
  const totals = yield* talk.combine([absoluteGap, spend, starved]);
  return totals[2] > 0 ? Infinity : totals[0] / totals[1];
}
